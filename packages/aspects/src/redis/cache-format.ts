// The keys and scripts of caches. Servers of several releases share them, so a change needs a new version.
//
// A "word" is a random text that is never used twice. A cache has a hash of words:
//
//   all            An entry counts while it starts with this. Dropping the whole cache changes it.
//   any            Each drop changes it, because earlier releases write a load only while it stays the same.
//   v2:any         What this release last put in `any`. If they differ, an earlier release has dropped some key.
//   v2:old         What an earlier release last put in `any`.
//   v2:unprefixed  The same, in the hash that has this name without the client's `keyPrefix`.
//
// Each key that is read also gets a word of its own, which expires, and which a drop deletes. The key's version is made of
// that word, `all` and `v2:old`. What Redis has lost is replaced by a new word, so a version never comes back.
//
// KEYS: the hash, the entry, the key's word, and for an unversioned write its receipt.
// ARGV: a random text, the hash's name without `keyPrefix`, and how long a key's word lasts. Then each script's own.

/** How long a load may take and still be written, in milliseconds. */
export const LONGEST_LOAD = 3_600_000;
/** A key's word then expires with its entry, but lasts at least this long for other loads that still run. */
export const SHORTEST_WORD = 60_000;

/** All of them share the text up to the closing brace, which keeps them in one slot of a cluster. */
export function cacheKeys(prefix: string, cache: string, key?: string, receipt?: string): [string, ...string[]] {
  const hash = `${prefix}cache:v1:{${encodeURIComponent(cache)}}`;
  if (key === undefined) return [hash];
  const keys: [string, ...string[]] = [hash, `${hash}:${key}`, `${hash}.version:v1:${key}`];
  if (receipt) keys.push(`${hash}.receipt:v1:${receipt}`);
  return keys;
}

// The time is part of the word, because a client may send a command twice. The unprefixed hash cannot be in KEYS, where the
// client would prefix it. It is reached by `pcall`, because an ACL may forbid it, or another node may have it.
const PRELUDE = `
if redis.replicate_commands then redis.replicate_commands() end
local hash, entry, keyWord, receipt = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
local unprefixedHash, wordLifetime = ARGV[2], ARGV[3]
local word = redis.sha1hex(ARGV[1] .. table.concat(redis.call("TIME"), ".")):sub(1, 36)

local function lastOldDrop(name)
  local fields = redis.pcall("HMGET", name, "any", "v2:any", "v2:old")
  if fields[1] == fields[2] then return fields[3] or "" end
  return fields[1] or ""
end

local function changeAny(name)
  redis.call("HMSET", name, "any", word, "v2:any", word, "v2:old", lastOldDrop(name))
end

local function version()
  local own = redis.call("GET", keyWord)
  return own and redis.sha1hex(own .. redis.call("HGET", hash, "all") .. lastOldDrop(hash))
end

redis.call("HSETNX", hash, "all", word)
if redis.call("HEXISTS", hash, "any") == 0 then changeAny(hash) end

local unprefixedDrop = ""
if unprefixedHash ~= hash then
  unprefixedDrop = lastOldDrop(unprefixedHash)
  local known = redis.call("HGET", hash, "v2:unprefixed")
  if known ~= unprefixedDrop then
    redis.call("HSET", hash, "v2:unprefixed", unprefixedDrop)
    if known then redis.call("HSET", hash, "all", word) end
  end
end`;

/** Gives the version, and the entry's text or "". */
export const READ = `
local all = redis.call("HGET", hash, "all")
local text = redis.call("GET", entry) or ""
redis.call("SET", keyWord, word, "NX", "PX", wordLifetime)
if text:sub(1, #all) == all then return { version(), text:sub(#all + 1) } end
redis.call("PEXPIRE", keyWord, wordLifetime)
return { version(), "" }`;

/** ARGV: the version, the text, milliseconds. With a receipt, it also ends the loads that are running. */
export const WRITE = `
if receipt then redis.call("DEL", receipt) end
if version() ~= ARGV[4] then return end
redis.call("SET", entry, redis.call("HGET", hash, "all") .. ARGV[5], "PX", ARGV[6])
if receipt then
  redis.call("DEL", keyWord)
  changeAny(hash)
else
  redis.call("PEXPIRE", keyWord, wordLifetime)
end`;

/** With a receipt, it gives the key's new version. If that command is sent twice, it gives the same one. */
export const DROP = `
local earlier = receipt and redis.call("GET", receipt)
if earlier then return earlier end

local function drop(name)
  changeAny(name)
  if entry then redis.call("DEL", name .. entry:sub(#hash + 1)) else redis.call("HSET", name, "all", word) end
end
drop(hash)
if unprefixedDrop ~= "" then pcall(drop, unprefixedHash) end

if receipt then
  redis.call("SET", keyWord, word, "PX", wordLifetime)
  redis.call("SET", receipt, version(), "PX", wordLifetime)
  return version()
end
if keyWord then redis.call("DEL", keyWord) end`;

/** Scripts are joined when they are used, because a bundler would not leave out a join at the top level. */
export function cacheScript(body: string): string {
  return PRELUDE + body;
}
