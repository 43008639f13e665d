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

-- Whether the four keys agree. They do not once Redis has evicted one, or someone has deleted it.
local function is_consistent()
  local in_held, in_spare = redis.call('ZCARD', held), redis.call('ZCARD', spare)
  return redis.call('HLEN', weights) == in_held + in_spare
    and (in_held > 0) == (total('held') > 0)
    and (in_spare > 0) == (total('spare') > 0)
end

-- Sums up a set anew. Entries that have lost their weights share what the old total leaves for them.
local function recount(set, name)
  local sum, unknown = 0, {}
  for _, entry in ipairs(redis.call('ZRANGE', set, 0, -1)) do
    local weight = redis.call('HGET', weights, entry)
    if weight then
      sum = sum + tonumber(weight)
    else
      table.insert(unknown, entry)
    end
  end
  local share = math.max(1, math.floor((total(name) - sum) / math.max(1, #unknown)))
  for _, entry in ipairs(unknown) do
    redis.call('HSET', weights, entry, string.format('%.0f', share))
  end
  redis.call('HSET', totals, name, string.format('%.0f', sum + share * #unknown))
end

if not is_consistent() then
  -- A Redis at its maxmemory judges a script by its first write, and allows this one.
  redis.call('HDEL', weights, '')
  for _, entry in ipairs(redis.call('HKEYS', weights)) do
    if not redis.call('ZSCORE', held, entry) and not redis.call('ZSCORE', spare, entry) then
      -- Due at once, so that a node compares it with its data.
      redis.call('ZADD', held, 0, entry)
    end
  end
  recount(held, 'held')
  recount(spare, 'spare')
  redis.call('HSET', totals, 'format', format, 'admitted', string.format('%.0f', total('admitted')))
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
