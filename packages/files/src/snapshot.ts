// Lets one pass of a build ask its file system each question once. Outside a snapshot, the disk is asked each time.
import { disk, type FileSystem } from "./file-system.js";

let current: Snapshot | undefined;

export class Snapshot {
  readonly answers = new WeakMap<object, Map<string, unknown>>();

  constructor(readonly files = fileSystem()) {}

  /** `work` is synchronous. It sees the files as this snapshot first saw them, or as one around it did. */
  during<Result>(work: () => Result): Result {
    const outer = current;
    current = outer?.files === this.files ? outer : this;
    try {
      return work();
    } finally {
      current = outer;
    }
  }
}

export function fileSystem(): FileSystem {
  return current?.files ?? disk;
}

/** `topic` keeps apart the keys of different questions. */
export function remember<Answer>(topic: object, key: string, find: () => Answer): Answer {
  if (!current) return find();
  let answers = current.answers.get(topic);
  if (!answers) current.answers.set(topic, (answers = new Map()));
  if (answers.has(key)) return answers.get(key) as Answer;
  const answer = find();
  answers.set(key, answer);
  return answer;
}

/** Makes a cache that outlives a pass. Each file system has its own. */
export function lastingCache<Value>(): () => Map<string, Value> {
  const caches = new WeakMap<FileSystem, Map<string, Value>>();
  return () => {
    const cache = caches.get(fileSystem()) ?? new Map<string, Value>();
    caches.set(fileSystem(), cache);
    return cache;
  };
}
