// A step as SVG, in dark ink on white: memory, a buddy's tree and a heap's pages.
// tools/pmmlab/view/svg.c draws the same for the command line.
import { make, svg } from "pmmlab/dom.js";
import { FREE, RESERVED, ROUNDING } from "pmmlab/memory.js";
import { say } from "pmmlab/words.js";

const [WIDTH, MARGIN, BOX, LINE, LETTER, LEVEL, LEAF] = [800, 10, 36, 22, 7, 54, 64];
const TINTS = [
  "#8ecbf0",
  "#f5bd5a",
  "#7fd6b4",
  "#e6a6cb",
  "#ede573",
  "#bdb3f2",
  "#f7a58b",
  "#b5d67a",
];
const SPLIT = -9;
const MOST_LEAVES = 64;

/** @typedef {{ size: number, owner: number, halves: TreeNode[], leaves: number }} TreeNode */

/** @param {string} words */
const widthOf = (words) => LETTER * (words.length + (words.match(/[^\0-\u2e7f]/g)?.length ?? 0));

/**
 * A block's rounding belongs to it.
 * @param {Holding[]} memory
 * @param {number} first
 * @param {number} size
 * @returns {TreeNode}
 */
function treeOf(memory, first, size) {
  const at = memory.findIndex(([start, count]) => first < start + count);
  const [start, count, owner] = memory[at] ?? [first, size, RESERVED];
  const rounding = owner >= 0 && memory[at + 1]?.[2] === ROUNDING ? memory[at + 1][1] : 0;
  if (start + count + rounding >= first + size) return { size, owner, halves: [], leaves: 1 };
  const halves = [first, first + size / 2].map((half) => treeOf(memory, half, size / 2));
  return { size, owner: SPLIT, halves, leaves: halves[0].leaves + halves[1].leaves };
}

class Canvas {
  y = MARGIN;
  width = WIDTH;
  /** @type {SVGElement[]} */
  shapes = [];

  /** @param {Trace} trace */
  constructor(trace) {
    this.trace = trace;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {string} words
   */
  text(x, y, words, anchor = "middle") {
    const element = svg("text", { x: `${x}`, y: `${y}`, "text-anchor": anchor });
    element.textContent = words;
    this.shapes.push(element);
  }

  /** @param {string} words */
  line(words) {
    this.text(MARGIN, (this.y += LINE) - 7, words, "start");
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} width
   * @param {number} owner
   * @param {string[]} labels one or two lines
   */
  box(x, y, width, owner, labels) {
    const fill = TINTS[owner % 8] ?? { [FREE]: "#fff", [RESERVED]: "#999" }[owner] ?? "#ddd";
    this.shapes.push(
      svg("rect", {
        x: `${x}`,
        y: `${y}`,
        width: `${width}`,
        height: `${BOX}`,
        fill,
        stroke: "#000",
      }),
    );
    const shown = labels.filter((label) => label && widthOf(label) <= width);
    shown.forEach((label, i) =>
      this.text(x + width / 2, y + (shown.length > 1 ? 15 + 15 * i : 22), label),
    );
  }

  /** @param {Holding[]} memory */
  bar(memory) {
    const { span, unit, names, hasOnlySizes } = this.trace;
    const scale = (WIDTH - 2 * MARGIN) / span;
    let endOfAddress = 0;
    for (const [first, count, owner] of memory) {
      const x = MARGIN + scale * first;
      this.box(x, this.y, scale * count, owner, [names[owner], owner >= FREE ? count + unit : ""]);
      if (hasOnlySizes || x < endOfAddress || x + widthOf(`${first}`) > WIDTH) continue;
      this.text(x, this.y + BOX + 14, `${first}`, "start");
      endOfAddress = x + widthOf(`${first} `);
    }
    this.y += BOX + LINE;
  }

  /** @param {Holding[]} memory */
  tree(memory) {
    const root = treeOf(memory, 0, 2 ** Math.ceil(Math.log2(this.trace.span)));
    if (root.leaves > MOST_LEAVES) return this.line(say("The tree has too many blocks to draw."));
    const leafWidth = Math.max(LEAF, (WIDTH - 2 * MARGIN) / root.leaves);
    /** @type {(node: TreeNode, left: number, y: number) => number} returns the node's middle */
    const draw = ({ size, owner, halves }, left, y) => {
      const [low, high] = halves.map((half, i) =>
        draw(half, left + i * halves[0].leaves * leafWidth, y + LEVEL),
      );
      const x = owner === SPLIT ? (low + high) / 2 : left + leafWidth / 2;
      if (owner === SPLIT)
        this.shapes.push(
          svg("path", {
            d: `M${low} ${y + LEVEL}L${x} ${y + BOX}L${high} ${y + LEVEL}`,
            fill: "none",
            stroke: "#000",
          }),
        );
      const name =
        { [FREE]: say("free"), [RESERVED]: say("reserved") }[owner] ?? this.trace.names[owner];
      this.box(x - LEAF / 2 + 2, y, LEAF - 4, owner, [name, size + this.trace.unit]);
      this.y = Math.max(this.y, y + LEVEL);
      return x;
    };
    this.width = Math.max(this.width, root.leaves * leafWidth + 2 * MARGIN);
    return void draw(root, MARGIN, this.y);
  }

  /** @param {NonNullable<Step["heap"]>[number]} area */
  area([title, ...parts]) {
    this.line(title);
    let x = MARGIN;
    for (const [owner, label] of parts) {
      const width = widthOf(label) + 2 * LETTER;
      if (x + width > WIDTH - MARGIN) [x, this.y] = [MARGIN, this.y + BOX + 4];
      this.box(x, this.y, width, owner, [label]);
      x += width;
    }
    this.y += BOX + 8;
  }

  finish() {
    const picture = svg("svg", {
      viewBox: `0 0 ${this.width} ${this.y}`,
      "font-family": "sans-serif",
      "font-size": "12",
    });
    picture.append(svg("rect", { width: "100%", height: "100%", fill: "#fff" }), ...this.shapes);
    return picture;
  }
}

/**
 * @param {Trace} trace
 * @param {Holding[]} memory
 * @returns {HTMLElement}
 */
export function drawTree(trace, memory) {
  const canvas = new Canvas(trace);
  canvas.tree(memory);
  const picture = canvas.finish();
  picture.style.minWidth = `${0.7 * canvas.width}px`;
  picture.style.maxWidth = `${canvas.width}px`;
  const scroller = Object.assign(make("div", "scroll tree", picture), { tabIndex: 0 });
  scroller.setAttribute("role", "img");
  scroller.setAttribute("aria-label", say("The buddy's tree"));
  return scroller;
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @param {number} step
 * @param {Holding[]} memory
 */
export function savePicture(trace, run, step, memory) {
  const canvas = new Canvas(trace);
  canvas.line(say("{0}, after step {1} of {2}", run.manager, step, trace.length));
  if (!trace.hasBytes) canvas.bar(memory);
  if (!trace.hasBytes && run.is_buddy) canvas.tree(memory);
  run.steps[step].heap?.forEach((area) => canvas.area(area));
  const file = new Blob([new XMLSerializer().serializeToString(canvas.finish())], {
    type: "image/svg+xml",
  });
  const link = Object.assign(make("a"), {
    href: URL.createObjectURL(file),
    download: `${run.manager}-${step}.svg`,
  });
  link.click();
}
