// The shipped exercises. The first line of each is a comment: its title, and then what it is about.
import { language, say } from "pmmlab/words.js";

/**
 * @param {PageData["exercises"]} shipped
 * @returns {{ name: string, title: string, text: string }[]} in the page's language
 */
export function examplesOf(shipped) {
  return shipped.map(({ name, text }) => {
    const [comment = "", title = name, about = ""] = /^# ([^.]*)\. (.*)/.exec(text) ?? [];
    const translated = language === "zh" ? `# ${say(title)}。${say(about)}` : comment;
    return { name, title: say(title), text: translated + text.slice(comment.length) };
  });
}
