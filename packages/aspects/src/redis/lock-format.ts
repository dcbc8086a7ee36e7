// The keys, values and scripts of locks. Servers of several releases share them, so a change needs a new version.

/** A lock's value starts with this if its server honours `keyPrefix`. Any other value is a bare token. */
export const HOLDER_FORMAT = "v2:";

export function lockKey(prefix: string, key: string): string {
  return `${prefix}v1:${key}`;
}

export function replayKey(prefix: string, key: string): string {
  return `${prefix}replay:v1:${key}`;
}

export function holderOf(token: string): string {
  return HOLDER_FORMAT + token;
}

export const GRANTED = 1;
export const REFUSED = -1;

/**
 * ARGV: milliseconds, the holder, and holders whose calls have ended.
 * A lock that this holder has already is granted, because a client may send the command twice.
 */
export const ACQUIRE = `
local held = redis.call("GET", KEYS[1])
for n = 2, #ARGV do
  if not held or held == ARGV[n] then
    redis.call("SET", KEYS[1], ARGV[2], "PX", ARGV[1])
    return 1
  end
end
return -1`;

/** ARGV: the holder. */
export const RELEASE = 'if redis.call("GET", KEYS[1]) == ARGV[1] then return redis.call("DEL", KEYS[1]) end return 0';

/** ARGV: the holder, milliseconds. */
export const EXTEND = `
if redis.call("GET", KEYS[1]) ~= ARGV[1] then return 0 end
return redis.call("PEXPIRE", KEYS[1], ARGV[2])`;

/** ARGV: the text, milliseconds. */
export const SET = 'redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2])';

export const GET = 'return redis.call("GET", KEYS[1])';
