/** An error that names the part, the cause and the fix. */
export class PartError extends Error {
  constructor(part: string, cause: string, fix: string) {
    super(`${part}(): ${cause}\n${fix}`);
    const userFrame = this.stack?.split('\n').find(isUserFrame);
    this.stack = userFrame ? `${this.message}\n${userFrame}` : this.message;
  }

  /** Makes webpack print the message without a stack trace. */
  get hideStack(): boolean {
    return true;
  }
}

/** Of a stack trace, only the line in the user's own config helps them. */
function isUserFrame(line: string): boolean {
  return /^\s+at .*:\d+:\d+\)?$/.test(line) && !/node_modules|node:|[\\/]dist[\\/]/.test(line);
}

/** The text of whatever was thrown. */
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error && 'message' in error ? String(error.message) : String(error);
}

/** The valid name that `name` is likely a typo of. A short name must be nearer, as any two short names are close. */
export function nearestName(name: string, valid: readonly string[]): string | undefined {
  const limit = Math.min(3, Math.ceil(name.replace(/\.\w+$/, '').length / 3));
  return valid
    .map((candidate) => ({ candidate, cost: distance(name.toLowerCase(), candidate.toLowerCase()) }))
    .filter(({ cost }) => cost <= limit)
    .toSorted((a, b) => a.cost - b.cost)[0]?.candidate;
}

/** A hint with the valid name nearest to `name`; it lists them all when none is near. */
export function suggest(name: string, valid: readonly string[]): string {
  const costOf = (a: string, b: string): number =>
    Math.min(distance(a, b), a.length > 2 && (a.includes(b) || b.includes(a)) ? 2 : Infinity);
  const [best] = valid
    .map((candidate) => ({ candidate, cost: costOf(name.toLowerCase(), candidate.toLowerCase()) }))
    .toSorted((a, b) => a.cost - b.cost);
  if (!best) return 'It takes no options.';
  if (best.cost <= Math.max(2, name.length / 3)) return `Did you mean "${best.candidate}"?`;
  return `The nearest valid name is "${best.candidate}". All of them: ${valid.join(', ')}.`;
}

/** The number of letters to add, remove, replace or swap. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? before[j - 1]! + 1 : Infinity;
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1), swap));
    }
    [before, row] = [row, next];
  }
  return row[b.length]!;
}

/** The message with which some work fails, if it does. */
export function whyNot(work: () => unknown): string | undefined {
  try {
    return void work();
  } catch (error) {
    return messageOf(error);
  }
}

/** The result of some work, or `undefined` where it fails. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
