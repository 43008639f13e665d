-- One operation of SharedQuota.java. Answers with a word, and after 'ok' with the ids of the entries that were evicted.
local totals, weights, held, spare = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
local format, operation, id, time = ARGV[1], ARGV[2], ARGV[3], ARGV[4]

local stored = redis.call('HGET', totals, 'format')
if stored and stored ~= format then
  return {'format', stored}
end

local function total(name)
  return tonumber(redis.call('HGET', totals, name) or 0)
end

-- Takes an entry out of the held or the spare ones. Returns its weight, or nothing if it was not among them.
local function take(set, name, entry)
  if redis.call('ZREM', set, entry) == 1 then
    local weight = redis.call('HGET', weights, entry)
    redis.call('HINCRBY', totals, name, '-' .. weight)
    return weight
  end
end

local answer = {'ok'}
if operation == 'admit' then
  local weight = ARGV[5]
  local room = tonumber(ARGV[6]) - tonumber(weight) - total('held')
  if room < 0 then
    return {'full'}
  end
  redis.call('HSET', totals, 'format', format)
  while total('spare') > room do
    local first = redis.call('ZRANGE', spare, 0, 0)[1]
    take(spare, 'spare', first)
    redis.call('HDEL', weights, first)
    table.insert(answer, first)
  end
  redis.call('HSET', weights, id, weight)
  redis.call('ZADD', held, time, id)
  redis.call('HINCRBY', totals, 'held', weight)
  redis.call('HINCRBY', totals, 'admitted', 1)
elseif operation == 'postpone' then
  -- Not ZADD XX, which a Redis at its maxmemory refuses as a script's first write.
  if redis.call('ZREM', held, id) == 1 then
    redis.call('ZADD', held, time, id)
  end
elseif operation == 'release' then
  local weight = take(held, 'held', id)
  if weight then
    redis.call('ZADD', spare, time, id)
    redis.call('HINCRBY', totals, 'spare', weight)
  end
elseif operation == 'drop' then
  take(held, 'held', id)
  take(spare, 'spare', id)
  redis.call('HDEL', weights, id)
end
return answer
