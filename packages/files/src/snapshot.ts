// Lets one pass of a build ask the disk each question once. Outside a snapshot nothing is remembered.

let current: WeakMap<object, Map<string, unknown>> | undefined;

export class Snapshot {
  private readonly answers = new WeakMap<object, Map<string, unknown>>();

  /** `work` is synchronous. It sees the disk as this snapshot first saw it. */
  during<Result>(work: () => Result): Result {
    const outer = current;
    current = outer ?? this.answers;
    try {
      return work();
    } finally {
      current = outer;
    }
  }
}

/** `topic` keeps apart the keys of different questions. */
export function remember<Answer>(topic: object, key: string, find: () => Answer): Answer {
  if (!current) return find();
  let answers = current.get(topic);
  if (!answers) current.set(topic, (answers = new Map()));
  if (answers.has(key)) return answers.get(key) as Answer;
  const answer = find();
  answers.set(key, answer);
  return answer;
}
