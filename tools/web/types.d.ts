// The data that tools/pmmlab/core/page writes, for a report and in the playground alike.

/** First frame, length, and a block's number or one of the owners in memory.js. */
type Holding = [number, number, number];
/** First frame and length. */
type Span = [number, number];

interface Operation {
  kind: "alloc" | "free" | "kmalloc" | "kfree" | "compact" | "retry";
  text: string;
  block: number;
  size: number;
  line: number;
}

/** Step 0 is the start; step i follows operation i. */
interface Step {
  /** A frame, a byte for kmalloc, or how many frames compact moved; -1 for none. */
  where: number;
  words: string;
  /** From the holdings of the step before: where, how many go, and which come. */
  change: [number, number, Holding[]];
  searched?: Span[];
  /** For a manager that has a rover: where this search began, and where the next will. */
  began?: number;
  rover?: number;
  /** The free blocks' first frames, in the order of the manager's lists, unless that is by address. */
  list?: number[];
  listIsUnknown?: boolean;
  /** Each slab or chunk: its title, and then each part's owner and label. */
  heap?: [string, ...[number, string][]][];
}

/** A sample of a long trace. */
interface Moment {
  step: number;
  free: number;
  largest: number;
  failures: number;
  /** A letter for each band of memory, from a (free) to h (full). A number skips unchanged bands. */
  shades: string;
  /** The same for regions of 512 frames: a is whole, c is in use and h has a pinned page. */
  regions?: string;
  /** Only for a first failure: how many holes have 1 frame, 2 to 3, 4 to 7... */
  holes?: number[];
}

interface Run {
  manager: string;
  rule: string;
  /** Why it is left out. It then has no figures. */
  error?: string;
  policy?: string;
  submitted?: boolean;
  is_buddy?: boolean;
  holesAreAssumed?: boolean;
  fault?: { step: number; explanation: string };
  stopped_at?: number;
  remark?: string;
  steps: Step[];
  moments: Moment[];
  failure?: Moment;
  placements?: (number | null)[];
  failed: number;
  peak_pages: number;
  rounding_waste: number;
  internal_waste?: number;
  unusable_order: number;
  utilisation?: number;
  huge_share?: number | null;
  pinned_regions?: number | null;
  mean_holes?: number;
  mean_largest_hole?: number;
  mean_unusable?: number;
}

interface Trace {
  name: string;
  unit: string;
  notes: string;
  span: number;
  pages: number;
  length: number;
  isExercise: boolean;
  hasPartitions: boolean;
  /** The holes were given by size alone, so their addresses are our own and are not shown. */
  hasOnlySizes: boolean;
  hasBytes: boolean;
  typedUnit: string;
  operations: Operation[];
  names: string[];
  runs: Run[];
}

/** A report has `traces`. The playground has the other two. */
interface PageData {
  traces?: Trace[];
  /** A report's recorded sentences, in the language that it was not written in. */
  otherLanguage?: Record<string, string>;
  engine: string;
  exercises: { name: string; text: string }[];
}

/** What the engine is asked: a trace, or the three fields of the form. */
interface Question {
  bytes?: Uint8Array;
  form?: [string, string, string];
  /** By default, those that suit the trace. */
  managers?: string[];
}

/** It has a trace, or an error. `text` is the trace that a form stands for. */
interface Answer {
  trace?: Trace;
  text?: string;
  error?: string;
  line?: number;
  allManagers: string[];
}

/** What can be done to the memory that is drawn. */
interface Actions {
  /** Returns what a click on it does and how to call that, or nothing if it cannot be clicked. */
  onHolding?: (holding: Holding) => { label: string; act: () => void } | undefined;
}
