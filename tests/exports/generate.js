// Makes a seeded export of a class, and says whose each file is.
const pad = (number, width) => String(number).padStart(width, "0");
const NAMES = ["Aa One", "Bb Two", ". Cc", "Zoé Dd", "学生甲", "学生乙", "Ee v2", "Ff (1)", "Gg 7"];
const squeezed = (name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

// Each gives the path of one of a student's files, in one attempt.
const PLATFORMS = {
  moodle: (who, file) => `${who.name}_${who.account}_assignsubmission_file_/${file}`,
  flatMoodle: (who, file) => `${who.name}_${who.account}_assignsubmission_file_${file}`,
  canvas: (who, file, attempt, serial) =>
    `${squeezed(who.name)}_${who.account % 3 ? "" : "LATE_"}${who.account}_${7000000 + serial}_${file}`,
  anonymousCanvas: (who, file, attempt, serial) =>
    `anon_aB${who.account}_${7000000 + serial}_${file}`,
  blackboard: (who, file, attempt) =>
    `Lab_2_u_${who.account}_attempt_2026-03-0${attempt + 1}-10-00-00_${file}`,
  brightspace: (who, file, attempt) =>
    `${who.account}-55 - ${who.name} - Mar ${attempt + 1}, 2026 959 PM/${file}`,
  gradescope: (who, file) => `submission_${200000000 + who.account}/${file}`,
  chaoxing: (who, file, attempt) =>
    `${who.number}-${who.name}${attempt ? `(${attempt})` : ""}/${file}`,
  datedByHand: (who, file, attempt) =>
    `2099030${attempt + 1}_COMP20005_${who.number}_${who.name}/${file}`,
  github: (who, file) => `lab2-${squeezed(who.name)}${who.account}/${file}`,
  namesAlone: (who, file) => `${who.name} ${pad(who.account, 3)}/${file}`,
};
const HAVE_ATTEMPTS = ["canvas", "blackboard", "brightspace", "chaoxing", "datedByHand"];
const HAVE_NUMBERS = ["chaoxing", "datedByHand"];
const STRAYS = ["grades.csv", "README.md", ".DS_Store", "__MACOSX/._a.c", "index.html", "notes.h"];

/** `files` maps each path to a student's index, or to null for what is no work. */
export function makeExport(seed) {
  let state = BigInt(seed);
  const below = (limit) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 33n) % limit;
  };
  const pick = (choices) => choices[below(choices.length)];
  const platform = Object.keys(PLATFORMS)[seed % Object.keys(PLATFORMS).length];
  const wrapper = pick(["", "lab2/", "OS 2026/实验二/", "assignment_777777_export/"]);
  const sections = pick([[""], [""], ["Section A/", "Section B/"], ["1班/", "2班/"]]);
  const students = Array.from({ length: 2 + below(5) }, (_, index) => ({
    name: pick(NAMES),
    account: 101 + index,
    number: `${2210001 + index}`,
    section: sections[index % sections.length],
  }));
  const files = new Map();
  students.forEach((who, index) => {
    const own = ["fit.c", ...pick([[], ["mine.h"], ["report.pdf"]])];
    if (platform === "github") own.push(".github/classroom.yml");
    for (let attempt = HAVE_ATTEMPTS.includes(platform) ? below(3) : 0; attempt >= 0; attempt--)
      for (const file of own)
        files.set(
          wrapper + who.section + PLATFORMS[platform](who, file, attempt, files.size),
          index,
        );
  });
  for (let left = below(4); left > 0; left--)
    files.set(pick(["", wrapper, wrapper + sections[0]]) + pick(STRAYS), null);
  const ids = students.map((who) => (HAVE_NUMBERS.includes(platform) ? who.number : ""));
  return { platform, files, ids };
}
