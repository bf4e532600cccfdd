// Reading the form, and keeping its inputs in a link.
"use strict";

const element = (id) => document.getElementById(id);

/** Change text only if it differs, since screen readers announce each change. */
function say(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/** As `say`, with an element for each text. */
function sayEach(id, tag, texts) {
  if (element(id).textContent === texts.join("")) return;
  element(id).replaceChildren(...texts.map((textContent) => Object.assign(document.createElement(tag), { textContent })));
}

class Refusal extends Error {}

function number(text, low, high) {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
  if (!(value >= low && value <= high)) throw new Refusal(`Enter one number, from ${low} to ${high}.`);
  return value;
}

function percentage(text) {
  const value = number(text.replace(/%\s*$/, ""), 0, 100);
  if (value > 0 && value < 1 && !text.includes("%")) {
    const meant = Number((100 * value).toPrecision(12));
    throw new Refusal(`For ${meant}%, enter ${meant}. If you mean ${value}%, add the % sign.`);
  }
  return value;
}

function chosen(name, choices) {
  const choice = choices.find((each) => each.name === name);
  if (!choice) throw new Refusal("The link names a choice that is not in this list. Choose one.");
  if (choice.refusal) throw new Refusal(choice.refusal);
  return choice;
}

const isTypedIn = (norms) => norms?.name === "own";

/** In order, how each field is read and whether it is asked for, given the fields before it. */
const FIELDS = {
  rules: { read: (text) => chosen(text, GRID.rules) },
  norms: { read: (text, { rules }) => chosen(text, rules.populations), isAsked: ({ rules }) => Boolean(rules) },
  age: {
    read: (text, { norms }) => (norms ? number(text, norms.firstAge, agesOf(norms).at(-1)) : undefined),
    isAsked: ({ norms }) => !isTypedIn(norms),
  },
  female: { read: percentage, isAsked: ({ norms }) => !isTypedIn(norms) && !norms?.pooled },
  qalys: { read: (text) => number(text, ...GRID.qalyRange) },
  healthy: { read: (text) => number(text, 0.01, GRID.qalyRange[1]), isAsked: ({ norms }) => isTypedIn(norms) },
};

/** Return the inputs, or null after marking each one that cannot be used. */
function readForm() {
  const inputs = {};
  let isComplete = true;
  for (const [id, { read, isAsked = () => true }] of Object.entries(FIELDS)) {
    let message = "";
    element(id).parentElement.hidden = !isAsked(inputs);
    try {
      if (isAsked(inputs)) inputs[id] = read(element(id).value, inputs);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      [message, isComplete] = [error.message, false];
    }
    say(`${id}-error`, message);
    element(id).setAttribute("aria-invalid", message !== "");
  }
  showHints(inputs);
  return isComplete ? inputs : null;
}

function showHints({ rules, norms }) {
  for (const id of ["qalys", "healthy"]) say(`${id}-hint`, rules ? `Lifetime, ${rules.discounting}` : "");
  say("rules-hint", rules ? `The weight follows the ${rules.measures.join(" or ")} shortfall.` : "");
  say("norms-hint", norms?.hint ?? "");
}

/** List the chosen rules' populations, with their default selected. */
function offerPopulations() {
  const [select, groups] = [element("norms"), {}];
  select.replaceChildren();
  const rules = GRID.rules.find(({ name }) => name === element("rules").value);
  for (const { name, label, group } of rules?.populations ?? []) {
    if (group) groups[group] ??= select.appendChild(Object.assign(document.createElement("optgroup"), { label: group }));
    (groups[group] ?? select).append(new Option(label, name));
  }
  select.value = rules?.populations[0].name;
}

/** The inputs follow the #, which a browser never sends to the server. */
function link() {
  const asked = Object.keys(FIELDS).filter((id) => !element(id).parentElement.hidden);
  return new URL(`#${new URLSearchParams(asked.map((id) => [id, element(id).value]))}`, location.href).href;
}

/** Fill the form from a link. What it lacks is left empty, so that no example passes for an input. */
function followLink() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (!Object.keys(FIELDS).some((id) => given.has(id))) return;
  element("rules").value = given.get("rules") ?? GRID.rules[0].name;
  offerPopulations();
  if (given.has("norms")) element("norms").value = given.get("norms");
  for (const field of element("calculator").querySelectorAll("input")) field.value = given.get(field.id) ?? "";
}
