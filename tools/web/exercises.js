// Makes up exercises from a seed. The real managers say whether one is worth setting.
import { say } from "pmmlab/words.js";

export const POLICIES = ["first_fit", "next_fit", "best_fit", "worst_fit"];
const HOLES = 5;
const REQUESTS = 4;
const MOST_TRIES = 500;

/**
 * @param {number} seed
 * @returns {(least: number, most: number) => number}
 */
function randomNumbers(seed) {
  let state = BigInt(seed);
  return (least, most) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return least + (Number(state >> 33n) % (most - least + 1));
  };
}

/**
 * @param {ReturnType<typeof randomNumbers>} random
 * @returns {string}
 */
function draft(random) {
  const holes = new Set();
  while (holes.size < HOLES) holes.add(`${10 * random(12, 45)}K`);
  const requests = Array.from(
    { length: REQUESTS },
    (_, i) => `alloc P${i + 1} ${5 * random(16, 56)}K\n`,
  );
  return `holes ${[...holes].join(" ")}\n${requests.join("")}`;
}

/**
 * One on which no two policies agree, and in which no policy fails more than once.
 * @param {import("pmmlab/engine.js").Engine} engine
 * @param {number} seed
 * @returns {Promise<{ text: string, trace: Trace } | undefined>} nothing if the engine was interrupted
 */
export async function exerciseFor(engine, seed) {
  const random = randomNumbers(seed);
  for (let tries = 1; ; tries++) {
    const text = draft(random);
    const answer = await engine.ask({
      bytes: new TextEncoder().encode(text),
      managers: POLICIES,
      isPractice: true,
    });
    if (!answer?.trace) return undefined;
    const runs = answer.trace.runs.filter((run) => !run.error);
    const differ = new Set(runs.map((run) => `${run.placements}`)).size === runs.length;
    if ((differ && runs.every((run) => run.failed <= 1)) || tries === MOST_TRIES)
      return { text, trace: answer.trace };
  }
}

/**
 * @param {string} policy
 * @returns {string}
 */
export function nameOf(policy) {
  return [say("first fit"), say("next fit"), say("best fit"), say("worst fit")][
    POLICIES.indexOf(policy)
  ];
}
