// Says where things are: by address, or by hole if the exercise gave only sizes.
import { holeNumber } from "pmmlab/memory.js";
import { say } from "pmmlab/words.js";

const MOST_HOLES_LISTED = 40;

/**
 * @param {Trace} trace
 * @param {Holding[]} memory
 * @param {number} frame
 * @returns {string}
 */
export function nameOfHole(trace, memory, frame) {
  const number = holeNumber(memory, frame);
  return trace.hasPartitions ? say("partition {0}", number) : say("hole {0}", number);
}

/**
 * @param {Trace} trace
 * @param {Holding[]} memory
 * @param {Holding} holding
 * @returns {string}
 */
export function sizeAndPlace(trace, memory, [first, count]) {
  return trace.hasOnlySizes
    ? say("{0} ({1})", count + trace.unit, nameOfHole(trace, memory, first))
    : say("{0} at {1}", count + trace.unit, first);
}

/**
 * The free blocks as exercises ask for them. A buddy's go by order.
 * @param {Trace} trace
 * @param {Holding[]} memory
 * @param {Holding[]} list
 * @param {boolean} [isBuddy]
 * @returns {string}
 */
export function freeListInWords(trace, memory, list, isBuddy) {
  const holes = isBuddy ? [...list].sort((a, b) => a[1] - b[1]) : list;
  const items = holes.slice(0, MOST_HOLES_LISTED).map((hole, i) => {
    const [first, count] = hole;
    if (!isBuddy) return (i ? say(", ") : "") + sizeAndPlace(trace, memory, hole);
    if (count === holes[i - 1]?.[1]) return say(", ") + first;
    const item = say("{0} at {1}", count + trace.unit, first);
    return (i ? say("; ") : "") + say("order {0}: {1}", Math.floor(Math.log2(count)), item);
  });
  if (holes.length > items.length) items.push(say(", and {0} more", holes.length - items.length));
  return items.join("") || say("none");
}
