// The form and its results. Every figure and rule comes from GRID, which the library generates.
"use strict";

const element = (id) => document.getElementById(id);

/** Change text only if it differs, since screen readers announce each change. */
function say(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

class Refusal extends Error {}

function number(text, low, high) {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
  if (!(value >= low && value <= high)) throw new Refusal(`Enter a number from ${low} to ${high}.`);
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

function normsNamed(name) {
  const norms = GRID.norms.find((set) => set.name === name);
  say("norms-hint", norms.title);
  if (norms.refusal) throw new Refusal(norms.refusal);
  return norms;
}

const READERS = {
  age: (text) => number(text, 0, GRID.lastAge),
  female: percentage,
  qalys: (text) => number(text, ...GRID.qalyRange),
  norms: normsNamed,
};

/** Return the inputs, or null after marking each one that cannot be used. */
function readForm() {
  const inputs = {};
  for (const [id, read] of Object.entries(READERS)) {
    let message = "";
    try {
      inputs[id] = read(element(id).value);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      message = error.message;
    }
    say(`${id}-error`, message);
    element(id).setAttribute("aria-invalid", message !== "");
  }
  return Object.keys(READERS).every((id) => id in inputs) ? inputs : null;
}

function populationQalys({ norms, female }, age) {
  const between = (from, to, share) => (1 - share) * from + share * to;
  const ofSex = (qalys) => between(qalys[Math.floor(age)], qalys[Math.ceil(age)], age % 1);
  return between(ofSex(norms.male), ofSex(norms.female), female / 100);
}

function shortfall(inputs) {
  const population = populationQalys(inputs, inputs.age);
  const absolute = population - inputs.qalys;
  const proportional = absolute / population;
  const reached = GRID.cutOffs.filter(
    (cutOff) =>
      absolute >= cutOff.absolute - GRID.tolerance ||
      proportional >= cutOff.proportional - GRID.tolerance,
  );
  const weight = Math.max(GRID.baseWeight, ...reached.map((cutOff) => cutOff.weight));
  return { population, absolute, proportional, weight };
}

/** The comparator QALYs at or below which a cut-off is reached. */
function mostQalys(population, cutOff) {
  return Math.max(population - cutOff.absolute, population * (1 - cutOff.proportional));
}

function showFigures(result) {
  for (const id of ["population", "absolute", "proportional"]) say(id, result[id].toFixed(4));
  say("weight", `×${result.weight}`);
  say(
    "caution",
    result.absolute < -GRID.tolerance
      ? "The comparator's QALYs exceed the general population's, so the shortfall is negative. " +
          "Check that they are discounted, for one patient and without carers."
      : "",
  );
  const margins = GRID.cutOffs.map((cutOff) => {
    // Rounded down, so that the figure shown does earn the weight.
    const most = Math.floor(1e4 * mostQalys(result.population, cutOff)) / 1e4;
    return `A weight of ${cutOff.weight} needs comparator QALYs of ${most.toFixed(4)} or fewer.`;
  });
  say("margins", margins.join(" "));
}

function showSources({ age, female, qalys, norms }) {
  say(
    "command",
    `pyutil shortfall --age ${age} --female ${female}% --qalys ${qalys} --norms ${norms.name}`,
  );
  say("basis", `Norms: ${norms.label}. ${GRID.basis}`);
  element("citations").replaceChildren(
    ...norms.citations.map((textContent) =>
      Object.assign(document.createElement("li"), { textContent }),
    ),
  );
}

function showPicture(inputs, result) {
  const population = inputs.norms.male.map((_, age) => populationQalys(inputs, age));
  const zones = GRID.cutOffs.map((cutOff) => ({
    weight: cutOff.weight,
    top: population.map((qalys) => mostQalys(qalys, cutOff)),
  }));
  drawPicture(element("picture"), [{ weight: GRID.baseWeight, top: population }, ...zones], {
    age: inputs.age,
    comparator: inputs.qalys,
    population: result.population,
  });
  say(
    "picture-caption",
    "The curve is the general population's QALYs at each age, and the shades are the weights " +
      `that comparator QALYs earn. At age ${inputs.age}, the line runs from the population's ` +
      `${result.population.toFixed(2)} to your comparator's ${inputs.qalys}, where the weight ` +
      `is ${result.weight}.`,
  );
}

function update() {
  const inputs = readForm();
  // An old result must not stand beside new inputs.
  element("result").hidden = !inputs;
  if (!inputs) return;
  const result = shortfall(inputs);
  showFigures(result);
  showSources(inputs);
  showPicture(inputs, result);
}

element("norms").append(...GRID.norms.map((norms) => new Option(norms.label, norms.name)));
element("calculator").addEventListener("input", update);
window.addEventListener("resize", update);
update();
