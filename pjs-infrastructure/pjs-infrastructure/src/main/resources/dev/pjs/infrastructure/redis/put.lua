-- Sets fields of a hash together with its time to live, ARGV[1], and answers with how many fields it has.
redis.call('HSET', KEYS[1], unpack(ARGV, 2))
redis.call('PEXPIRE', KEYS[1], ARGV[1])
return {tostring(redis.call('HLEN', KEYS[1]))}
