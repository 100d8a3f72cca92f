// Starts the page as a report or as the playground, and follows changes of its address.
import { readAddress, recall, reloadWith, remember } from "pmmlab/address.js";
import { button, byId, make } from "pmmlab/dom.js";
import { Playground } from "pmmlab/playground.js";
import { newSeed, Practice } from "pmmlab/practice.js";
import { startReport } from "pmmlab/report.js";
import { removeSheet } from "pmmlab/sheet.js";
import { language, say, translated, wantedLanguage } from "pmmlab/words.js";

/**
 * @param {PageData} data
 * @returns {() => void} shows what the address says
 */
function startPlayground(data) {
  const playground = new Playground(data);
  /** @type {Practice | undefined} */
  let practice;
  // The address keeps the place in the other tab too.
  const switchTo = (/** @type {boolean} */ toPractice) => {
    if (toPractice === (recall("practice") !== undefined)) return;
    remember({
      practice: toPractice ? (recall("lastPractice") ?? newSeed()) : undefined,
      lastPractice: recall("practice"),
      step: recall("lastStep"),
      lastStep: recall("step"),
    });
    follow();
  };
  const tabs = [
    button(say("Playground"), () => switchTo(false)),
    button(say("Practice"), () => switchTo(true)),
  ];
  byId("settings").prepend(make("nav", "tabs", ...tabs));
  document.title = byId("title").textContent = say("pmmlab playground");

  function follow() {
    const isPractising = recall("practice") !== undefined;
    const view = isPractising ? (practice ??= new Practice(data)) : playground;
    tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", `${i === Number(isPractising)}`));
    playground.viewer.controls.pause();
    playground.menu.element.hidden = byId("subtitle").hidden = isPractising;
    removeSheet();
    byId("main").replaceChildren(view.element);
    view.follow();
  }
  return follow;
}

readAddress();
const root = document.documentElement;
const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
root.classList.toggle("dark", recall("theme") ? recall("theme") === "dark" : prefersDark);
const switchTheme = () => remember({ theme: root.classList.toggle("dark") ? "dark" : "light" });
byId("settings").append(button(say("Light / dark"), switchTheme));

const isChinese = language === "zh";
const switchLanguage = () => reloadWith({ lang: isChinese ? "en" : "zh" });
root.lang = isChinese ? "zh-Hans" : "en";
byId("settings").append(button(isChinese ? "English" : "中文", switchLanguage));
if (isChinese)
  document.body.append(
    make("footer", "soft", say("The Chinese text was translated by a language model.")),
  );

/** @type {PageData} */
const data = JSON.parse(byId("data").textContent ?? "");
const follow = data.traces ? startReport(data.traces.map(translated)) : startPlayground(data);
follow();
window.addEventListener("hashchange", () => {
  if (wantedLanguage() !== language) return location.reload();
  readAddress();
  follow();
});
