/** Keys can be a user's data, so a memo is bounded in both ways. */
const LIMITS = { keys: 2000, keyLength: 64 };

/** Remembers what a function gives for a property's key. */
export class Memo<Answer extends string> {
  readonly answers = new Map<string, Answer>();

  constructor(private readonly compute: (key: string) => Answer) {}

  get(key: string): Answer {
    return this.answers.get(key) ?? this.add(key);
  }

  private add(key: string): Answer {
    const answer = this.compute(key);
    if (key.length > LIMITS.keyLength) return answer;
    if (this.answers.size >= LIMITS.keys) this.answers.clear();
    this.answers.set(key, answer);
    return answer;
  }
}
