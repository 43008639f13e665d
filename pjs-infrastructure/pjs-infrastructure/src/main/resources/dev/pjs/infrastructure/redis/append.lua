-- Appends events to a session if it still has the expected version, which is 0 for a new one, and tells all nodes.
local state, events = KEYS[1], KEYS[2]
local format, expected, version, json, millis_to_live, kept, channel, id = unpack(ARGV, 1, 8)

if (redis.call('HGET', state, 'version') or '0') ~= expected then
  return {'conflict'}
end

-- A Redis at its maxmemory judges a script by its first write, and allows this one. So streams and sessions can still
-- be ended then, which is what frees memory.
redis.call('PEXPIRE', state, millis_to_live)

redis.call('HSET', state, 'format', format, 'version', version, 'state', json)
for i = 9, #ARGV do
  redis.call('RPUSH', events, ARGV[i])
end
redis.call('LTRIM', events, '-' .. kept, -1)
redis.call('PEXPIRE', state, millis_to_live)
redis.call('PEXPIRE', events, millis_to_live)
redis.call('PUBLISH', channel, id)
return {'ok'}
