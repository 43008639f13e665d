-- Stores the next version of a topic, or removes the topic if no version is given, and tells all nodes.
local topic, index = KEYS[1], KEYS[2]
local format, name, one_of, none_of, channel, message = unpack(ARGV, 1, 6)
local version, depth, text, options, no_options, text_weight, max_count, max_weight = unpack(ARGV, 7)

local stored_format, current, old_options = unpack(redis.call('HMGET', topic, 'format', 'version', 'options'))
if stored_format and stored_format ~= format then
  return {'format', stored_format}
end
local listed = redis.call('HGET', index, name)
if not (version or current or listed) then
  return {'missing'}
end

local function names_current(list)
  return current and (list:find('\n*\n', 1, true) or list:find('\n' .. current .. '\n', 1, true))
end
if (one_of ~= '' and not names_current(one_of)) or names_current(none_of) then
  return {'condition', current or nil}
end

local old_weight = listed and tonumber(listed:match('%d+$')) or 0
local total = tonumber(redis.call('HGET', index, '*') or 0)
local weight = 0
if version then
  options = options ~= '' and options or old_options or no_options
  weight = tonumber(text_weight) + #options
  if not listed and redis.call('HLEN', index) - redis.call('HEXISTS', index, '*') >= tonumber(max_count) then
    return {'too_many'}
  elseif weight > old_weight and total + weight - old_weight > tonumber(max_weight) then
    return {'too_many_bytes'}
  end
  redis.call('HSET', topic, 'format', format, 'version', version, 'bytes', #text, 'depth', depth, 'options', options,
    'text', text)
  redis.call('HSET', index, name, string.format('%s %d %d', version, #text, weight))
else
  -- A Redis at its maxmemory judges a script by its first write, and allows this one.
  redis.call('UNLINK', topic)
  redis.call('HDEL', index, name)
end
redis.call('HSET', index, '*', string.format('%d', total + weight - old_weight))
redis.call('PUBLISH', channel, message)
return {'ok'}
