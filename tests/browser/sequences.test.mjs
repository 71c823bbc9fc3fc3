// Random sequences of a user's actions. After each action, the page is compared with a plain record of what the user
// has chosen: the values that it shows must be those that the runs hold, and no training may be lost.
// ADVIR_SEQUENCES=50 tries more seeds.

import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, ratings, savedRuns, useThem } from "./files.mjs";
import { CLIPBOARD, copiedLink, openTab, press, reach, reachEpoch, typeSetting, useSite } from "./harness.mjs";

const open = useSite();

const SEEDS = Number(process.env.ADVIR_SEQUENCES ?? 3);
const LENGTH = 30;

/** Half of the actions follow the one before as listed here, because most faults need a change and then a way back. */
const SEQUELS = {
  link: ["type", "slide", "tab"],
  tab: ["type", "train"],
  type: ["train", "back"],
  slide: ["train", "tab", "back"],
  train: ["back", "tab", "ownLink"],
};

const VALUES = {
  epochs: [40, 60, 50],
  learning_rate: [0.02, 0.03],
  seed: [2, 3],
  epsilon: [0.02, 0.04],
  tau: [0.3, 3, 1.5],
};
const SLIDERS = { epsilon: "Budget ε", tau: "Temperature τ" };
const VIEWS = { Train: "train", Playground: "playground", Attack: "attack", Compare: "race" };

/** Picks from a list, by Lehmer's generator. */
function picker(seed) {
  let state = seed * 1_000_003;
  return (list) => {
    state = (state * 48_271) % 2_147_483_647;
    return list[state % list.length];
  };
}

/** A user at the page, and what that user expects of it. */
class User {
  /** The values that were last chosen for AdvIR, and for the other methods. */
  chosen = { advir: {}, others: {} };
  epoch = 0;
  /** AdvIR's weights, unless the last action was meant to change them. */
  weights = undefined;
  /** Whether a link can repeat the run: no value has changed since it began. */
  isRepeatable = true;
  /** The tabs that Back and Forward lead to. */
  tabs = { behind: [], now: "Train", ahead: [] };

  constructor(page, pick, defaults) {
    Object.assign(this, { page, pick, defaults });
  }

  startAgain(epoch = 0) {
    Object.assign(this, { epoch, weights: undefined, isRepeatable: true });
  }

  valueOf(method, key) {
    return this.chosen[method === "advir" ? "advir" : "others"][key];
  }

  choose(key, value) {
    for (const values of Object.values(this.chosen)) values[key] = value;
    if (key in SLIDERS) this.isRepeatable &&= this.epoch === 0;
    else this.startAgain();
  }

  async follow(link) {
    const arrive = (link) =>
      new Promise((done) => {
        addEventListener("hashchange", () => done(), { once: true });
        location.assign(link);
      });
    await this.page.evaluate(arrive, link);
    this.tabs = { behind: [], now: this.tabs.now, ahead: [] };
  }

  async turn(from, to, go) {
    to.push(this.tabs.now);
    this.tabs.now = from.pop();
    await go();
  }

  /** The actions that are possible now. */
  actions() {
    const { page, pick, tabs } = this;
    const anywhere = {
      async tab() {
        const next = pick(Object.keys(VIEWS).filter((name) => name !== tabs.now));
        await openTab(page, next);
        this.tabs = { behind: [...tabs.behind, tabs.now], now: next, ahead: [] };
      },
      ...(tabs.behind.length > 0 && { back: () => this.turn(tabs.behind, tabs.ahead, () => page.goBack()) }),
      ...(tabs.ahead.length > 0 && { forward: () => this.turn(tabs.ahead, tabs.behind, () => page.goForward()) }),
    };
    if (tabs.now === "Playground") return { ...anywhere, resetPlayground: () => press(page, "Reset") };
    return {
      ...anywhere,
      async train() {
        await press(page, "Train one epoch");
        Object.assign(this, { epoch: this.epoch + 1, weights: undefined });
      },
      async reset() {
        await press(page, "Reset");
        this.startAgain();
      },
      async type() {
        const key = pick(Object.keys(VALUES));
        // It is new to every method. One that had it already would go on, and the others would catch up with it.
        const value = VALUES[key].find((value) => Object.values(this.chosen).every((values) => values[key] !== value));
        await typeSetting(page, key, String(value));
        this.choose(key, value);
      },
      ...(tabs.now === "Train" && {
        async slide() {
          const key = pick(Object.keys(SLIDERS));
          const slider = page.getByRole("slider", { name: SLIDERS[key] });
          const before = await slider.getAttribute("aria-valuetext");
          await slider.press((await slider.inputValue()) === "0" ? "ArrowRight" : "ArrowLeft");
          const after = await slider.getAttribute("aria-valuetext");
          assert.notEqual(after, before, `the slider of ${key} is stuck`);
          this.choose(key, Number(after));
        },
      }),
      /** Like the address after a search for settings. It differs from any earlier one in its seed. */
      async link() {
        const [seed, at] = [100 + (this.valueOf("advir", "seed") ?? 0), pick([1, 2])];
        const others = { seed, epochs: VALUES.epochs[0], tau: VALUES.tau[0] };
        const found = Object.entries(VALUES).flatMap(([key, values]) => (key === "seed" ? [] : [[key, values[1]]]));
        this.chosen = { others, advir: { ...others, ...Object.fromEntries(found) } };
        const own = Object.fromEntries(found.map(([key, value]) => [`advir.${key}`, value]));
        await this.follow(`#${new URLSearchParams({ data: "own", view: VIEWS[tabs.now], ...others, ...own, at })}`);
        this.startAgain(at);
      },
      ...(this.isRepeatable &&
        this.epoch > 0 && {
          async ownLink() {
            const link = await copiedLink(page);
            await press(page, "Reset");
            await reach(page, "ready");
            await this.follow(link);
          },
        }),
      async otherFile() {
        await choose(page, ratings());
        await useThem(page);
        const { seed } = this.chosen.others;
        this.chosen = { advir: { seed }, others: { seed } };
        this.startAgain();
      },
    };
  }

  async check() {
    const { page, tabs } = this;
    await page.locator(`main[data-view="${VIEWS[tabs.now]}"]`).waitFor();
    if (tabs.now === "Playground") return reach(page, "ready");
    await reachEpoch(page, this.epoch);
    const runs = await savedRuns(page);
    for (const { settings, epoch } of runs) {
      const { method } = settings;
      assert.equal(epoch, this.epoch, `the epoch of ${method}`);
      for (const key of Object.keys(VALUES))
        assert.equal(settings[key], this.valueOf(method, key) ?? this.defaults[method][key], `${key} of ${method}`);
    }
    const { settings, weights } = runs.find(({ settings }) => settings.method === "advir");
    assert.equal(weights, this.weights ?? weights, "the model has changed");
    this.weights = weights;
    if (tabs.now === "Train") await this.checkControls(settings);
  }

  async checkControls(settings) {
    const { page } = this;
    for (const [key, name] of Object.entries(SLIDERS))
      assert.equal(
        Number(await page.getByRole("slider", { name }).getAttribute("aria-valuetext")),
        settings[key],
        name,
      );
    await press(page, "Settings");
    for (const key of Object.keys(VALUES)) {
      const shown = await page.getByLabel(key, { exact: true }).evaluate((field) => field.value || field.placeholder);
      assert.equal(Number(shown), settings[key], `the field ${key}`);
    }
    await press(page, "Close");
  }
}

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`random actions, seed ${seed}: the values shown are the values trained, and nothing is lost`, async (t) => {
    const page = await open(t, "data=toy&view=race", CLIPBOARD);
    await choose(page, ratings());
    await useThem(page);
    const defaults = Object.fromEntries((await savedRuns(page)).map(({ settings }) => [settings.method, settings]));
    await openTab(page, "Train");
    const [user, done] = [new User(page, picker(seed), defaults), []];
    t.after(() => t.diagnostic(done.join(" ")));
    while (done.length < LENGTH) {
      const actions = user.actions();
      const sequels = (SEQUELS[done.at(-1)] ?? ["train"]).filter((name) => name in actions);
      const isSequel = sequels.length > 0 && user.pick([true, false]);
      const name = done.length === 0 ? "link" : user.pick(isSequel ? sequels : Object.keys(actions));
      done.push(name);
      await actions[name].call(user);
      await user.check();
    }
  });
}
