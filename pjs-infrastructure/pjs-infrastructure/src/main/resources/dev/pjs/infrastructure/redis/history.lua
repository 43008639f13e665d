-- A session's format, version, state and events, all of one moment. Of another format than ARGV[1], only the format.
local format = redis.call('HGET', KEYS[1], 'format')
if format ~= ARGV[1] then
  return format and {format} or {}
end
local stored = redis.call('HMGET', KEYS[1], 'version', 'state')
return {format, stored[1], stored[2], unpack(redis.call('LRANGE', KEYS[2], 0, -1))}
