// The data that tools/pmmlab/core/page writes, for a report and in the playground alike.

/** First frame and length. */
type Span = [number, number];

interface Operation {
  kind: "alloc" | "free" | "kmalloc" | "kfree" | "compact" | "retry";
  text: string;
  block: number;
  line: number;
}

type Width = "narrow" | "wide";
/** Lines of SVG. In a report, [first, count] stands for lines of the step before. */
type Picture = (string | Span)[];

/** Step 0 is the start; step i follows operation i. */
interface Step {
  words: string;
  /** The free list, with a newline wherever a line may end. */
  list: string;
  isAssumed?: boolean;
  /** Where a request went. */
  answer?: string;
  hasFailed?: boolean;
  /** These may be missing until they are asked for. */
  narrow?: Picture;
  wide?: Picture;
}

/** A step in Practice: its holes, and the request that comes next. */
interface Task {
  holes: string;
  name: string;
  size: string;
  place: string;
  /** The holes from the lowest, and then "no hole fits". There are none after the last request. */
  choices: { label: string; isRight: boolean; why: string }[];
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
  title?: string;
  rule: string;
  /** Why it is left out. It then has no figures. */
  error?: string;
  policy?: string;
  submitted?: boolean;
  is_buddy?: boolean;
  hasOwnOrder?: boolean;
  practice: Task[];
  /** In a report: each step's `narrow` and `wide`, as JSON, compressed and in base 64. */
  pictures?: string;
  fault?: { step: number; explanation: string };
  stopped_at?: number;
  remark?: string;
  steps: Step[];
  moments: Moment[];
  failure?: Moment;
  placements?: (number | null)[];
  failed: number;
  blocksAtEnd: number;
  largestAtEnd: number;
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
  /** Of a report. A run that has no sentences is empty there. */
  inOtherLanguage?: Trace;
}

/** A report has `traces`. The playground has the other two. */
interface PageData {
  traces?: Trace[];
  engine: string;
  exercises: { name: string; text: string }[];
}

/** What the engine is asked: a trace, or the three fields of the form. */
interface Question {
  bytes?: Uint8Array;
  form?: [string, string, string];
  /** By default, those that suit the trace. */
  managers?: string[];
  step?: number;
  isPractice?: boolean;
}

/** It has a trace, the text that a form stands for, or an error. */
interface Answer {
  trace?: Trace;
  text?: string;
  error?: string;
  line?: number;
  allManagers?: string[];
}

interface Action {
  label: string;
  act: () => void;
}

/** What a click on a block or a hole does, if anything. Holes count from the lowest. */
interface Actions {
  onBlock?: (block: number) => Action | undefined;
  onHole?: (hole: number) => Action | undefined;
  onMissingPicture?: (trace: Trace, step: number) => void;
}
