// Takes the user's files, and moves between the screens.
"use strict";

const settings = new Settings(() => refresh());
const project = new Project(settings);
const collection = new Collection(settings, (file) => {
  collection.cancel();
  history.pushState({ isInPlan: true }, "");
  openPart(file);
});
const profileEngine = new Engine();
/** @type {{file: NamedFile, result: Result} | undefined} A saved plan whose part has yet to come. */
let orphan;
/** Counts the drops, so that one that is slow to be sorted does not follow a later one. */
let drops = 0;

/** Plans again what is on the screen. */
function refresh() {
  const { screen } = document.body.dataset;
  if (screen === "plan") project.replan();
  if (screen === "catalogue") collection.plan();
}

/** @type {(part: NamedFile, saved?: NamedFile) => void} */
function openPart(part, saved) {
  showScreen("plan");
  byId("to-catalogue").hidden = !collection.files.includes(part);
  byId("length-field").hidden = !isSection(part.name);
  project.open(part, saved);
  scrollTo(0, 0);
  if (/\.3mf$/i.test(part.name)) offerPrinter(part);
}

/** Shows the parts that were dropped together. */
function openCatalogue() {
  project.cancel();
  showScreen("catalogue");
  document.title = "Catalogue: terracut";
  byId("body-field").hidden = true;
  collection.plan();
}

/** @type {(files: NamedFile[]) => Promise<Answer | undefined>} */
function loadProfile(files) {
  const words = ["part", ...files.flatMap(({ name }) => ["--profile", asOperand(name)])];
  return profileEngine.run({ task: "profile", words, files, partKey: "" });
}

/**
 * Returns whether they were a profile.
 * @type {(files: NamedFile[]) => Promise<boolean>}
 */
async function takeProfile(files) {
  const answer = await loadProfile(files);
  if (answer && answer.error) showMessage("alarm", `${answer.error.message}.`);
  if (!answer || !answer.profile) return false;
  showMessage();
  settings.adopt(files, JSON.parse(answer.profile));
  return true;
}

/**
 * A slicer's project holds a printer as well as a part.
 * @type {(part: NamedFile) => Promise<void>}
 */
async function offerPrinter(part) {
  const answer = await loadProfile([part]);
  if (!answer || !answer.profile || project.part !== part) return;
  project.offer = button("", () => ((project.offer = undefined), takeProfile([part])), "Use them");
  if (!byId("plan-screen").className) project.showOffer();
}

/**
 * JSON may be a section, a profile or a plan. All else goes by its name, and the module then by its content.
 * @type {(file: NamedFile) => Promise<"part" | "profile" | Result>}
 */
async function roleOf({ name, blob }) {
  const MOST_JSON_BYTES = 64 * 2 ** 20;
  if (/\.(ini|cfg|b?gcode|curaprofile)$/i.test(name)) return "profile";
  if (!/\.json$/i.test(name) || blob.size > MOST_JSON_BYTES) return "part";
  try {
    const root = JSON.parse(await blob.text());
    return root.format === "terracut-plan" && root.source && root.part ? root : root.rings ? "part" : "profile";
  } catch {
    return "part";
  }
}

/**
 * Sets how a new part is read: as its saved plan has it, if there is one.
 * @type {(result?: Result) => void}
 */
function readAs(result) {
  /** @type {HTMLFormElement} */ (byId("reading")).reset();
  byId("body-field").hidden = !(result && result.source.body);
  if (!result) return;
  control("units").value = result.source.units === "mm" ? "" : result.source.units;
  control("length").value = String(result.part.length_mm);
  control("body").value = String(result.source.body ?? "");
}

/** @type {(files: NamedFile[]) => Promise<void>} */
async function takeFiles(files) {
  const drop = ++drops;
  const roles = await Promise.all(files.map(roleOf));
  const [parts, profiles] = ["part", "profile"].map((role) => files.filter((_, i) => roles[i] === role));
  const [saved] = roles.flatMap((result, i) => (typeof result === "string" ? [] : { file: files[i], result }));
  if ((profiles.length && !(await takeProfile(profiles))) || drop !== drops) return;
  orphan = saved ?? orphan;
  const wanted = orphan && baseName(String(orphan.result.source.file));
  if (saved && !parts.length && project.part && project.part.name === wanted) parts.push(project.part);
  if (saved && !parts.length) showMessage("hint", `Now choose the part that this plan is for: ${wanted}.`);
  if (!parts.length) return;
  const ofPlan = orphan && (parts.length === 1 ? parts[0] : parts.find(({ name }) => name === wanted));
  collection.cancel();
  collection.take(parts.length > 1 && !ofPlan ? parts : []);
  readAs(ofPlan && orphan && orphan.result);
  keepInHistory("isInPlan", false);
  if (collection.files.length) openCatalogue();
  else openPart(ofPlan ?? parts[0], orphan && orphan.file);
  orphan = undefined;
}

/** @type {(list: FileList | null) => NamedFile[]} */
const named = (list) => [...(list ?? [])].map((blob) => ({ name: blob.name, blob }));

/** Files may be chosen, or dropped anywhere. Whatever is dropped on the printer is taken for a profile. */
function listenForFiles() {
  for (const [id, take] of Object.entries({ "part-input": takeFiles, "profile-input": takeProfile }))
    byId(id).onchange = () => {
      const files = named(control(id).files);
      control(id).value = "";
      if (files.length) take(files);
    };
  for (const node of document.querySelectorAll("button")) {
    const { chooses, example } = node.dataset;
    if (chooses) node.onclick = () => byId(chooses).click();
    if (example) node.onclick = async () => takeFiles([{ name: `${example}.stl`, blob: await unpacked(example) }]);
  }
  document.ondragover = (event) => {
    if (!event.dataTransfer || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  document.ondragleave = ({ relatedTarget }) => relatedTarget || document.body.classList.remove("dragging");
  document.ondrop = (event) => {
    const files = named(event.dataTransfer && event.dataTransfer.files);
    document.body.classList.remove("dragging");
    if (!files.length) return;
    event.preventDefault();
    (byId("printer-field").contains(/** @type {Node} */ (event.target)) ? takeProfile : takeFiles)(files);
  };
}

/** Stops all work, and offers to take it up again unless what is shown is current. */
function cancel() {
  const isCurrent = document.body.dataset.screen === "plan" && !byId("plan-screen").className;
  project.cancel();
  collection.cancel();
  if (!isCurrent) showMessage("hint", "Stopped.", button("", refresh, "Go on"));
}

listenForFiles();
showScreen("welcome");
byId("reading").onchange = ({ target }) => {
  if (document.body.dataset.screen === "plan" && target !== byId("copies")) project.reread();
  else refresh();
};
byId("cancel").onclick = cancel;
byId("home").onclick = () => {
  cancel();
  showMessage();
  showScreen("welcome");
  document.title = "terracut";
};
byId("to-catalogue").onclick = () => (history.state && history.state.isInPlan ? history.back() : openCatalogue());
addEventListener("popstate", () => collection.files.length && openCatalogue());
byId("copy-command").onclick = () => {
  /** @type {Selection} */ (getSelection()).selectAllChildren(byId("command"));
  if (navigator.clipboard) navigator.clipboard.writeText(byId("command").textContent ?? "").catch(() => {});
};
byId("licences").ontoggle = () => fill(byId("licence-texts"), byId("licence-source").textContent);
const wide = matchMedia("(min-width: 1001px)");
wide.onchange = () => byId("settings-box").toggleAttribute("open", wide.matches);
byId("settings-box").toggleAttribute("open", wide.matches);
project.engine.start().catch(() => {}); // it says so when it is given a job
performance.mark("ready"); // for the benchmark
