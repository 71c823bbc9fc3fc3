import { expect, test } from "vitest";
import { fitLabels } from "../../www/article/labels.ts";
import * as words from "../../www/article/words.ts";

test("a fall is told in places and in films", () => {
  const passed = ["Godfather, The (1972)", "Alien (1979)", "Up (2009)", "Big (1988)", "Heat (1995)"];
  const fall = (places: number) => words.onFall("Ghost (1990)", passed.slice(0, places), places + 1);
  expect(fall(0)).toMatch(/^Ghost stays first/);
  expect(fall(4)).toBe("Ghost falls from 1st to 5th, behind The Godfather, Alien, Up and Big.");
  expect(fall(62)).toBe("Ghost falls from 1st to 63rd, behind The Godfather, Alien, Up and 59 more films.");
  expect([1, 2, 3, 11, 22, 1013].map(words.ordinal)).toEqual(["1st", "2nd", "3rd", "11th", "22nd", "1,013th"]);
});

test("the verdicts follow the figures, also where those go against the method", () => {
  const clean = { advir: 0.4, control: 0.4 };
  expect(words.onSampling(0.25, 0.17)).toMatch(/better model: 0.250 against 0.170/);
  expect(words.onSampling(0.17, 0.25)).toMatch(/worse/);
  expect(words.onSampling(0.205, 0.2)).toMatch(/no clear difference/);
  expect(words.onRobustness(clean, { advir: 0.2, control: 0.1 }, 0.002)).toMatch(/^It resists better.*50%.*25%/);
  expect(words.onRobustness(clean, { advir: 0.1, control: 0.2 }, 0.002)).toMatch(/^In this run it is not/);
  expect(words.onCleanQuality({ advir: 0.38, control: 0.42 })).toMatch(/worse/);
  expect(words.onCleanQuality({ advir: 0.42, control: 0.38 })).toMatch(/also ranks better/);
  expect(words.onCleanQuality(clean)).toMatch(/not rank clearly better/);
  expect(words.onCorrections(0.3, 0.3)).toMatch(/about the same/);
  expect(words.onIntruders([1, 2, 3, 4, 5])).toMatch(/can lift no well-known film/);
  expect(words.onIntruders([6, 8, 1, 2, 3])).toMatch(/chose 2 of your top 5, from as far down as 8th/);
  expect(words.onIntruders([40, 41, 45, 90, 412])).toMatch(/chose your top 5, from as far down as 412th/);
});

test("a name on the map gives way to an earlier one, and stays inside the picture", () => {
  const at = (text: string, x: number, y: number) => ({ text, x, y });
  const placed = fitLabels([at("Casablanca", 0, 50), at("Vertigo", 40, 55), at("Alien", 40, 200)], 400, 14);
  expect(placed.map(({ text }) => text)).toEqual(["Casablanca", "Alien"]);
  expect(placed[0].x).toBeGreaterThan(30);
});
