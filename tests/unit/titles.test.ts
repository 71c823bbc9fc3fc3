import { expect, test } from "vitest";
import { readable } from "../../www/vocabulary/titles.ts";

test("titles read as people say them, and other names stay as they are", () => {
  const names = {
    "Godfather, The (1972)": "The Godfather (1972)",
    "Seven (a.k.a. Se7en) (1995)": "Seven (1995)",
    "City of Lost Children, The (Cité des enfants perdus, La) (1995)": "The City of Lost Children (1995)",
    "Enfer, L' (1994)": "L'Enfer (1994)",
    "(500) Days of Summer (2009)": "(500) Days of Summer (2009)",
    "Vitamin, A": "Vitamin, A",
    "Cable (blue)": "Cable (blue)",
  };
  for (const [name, read] of Object.entries(names)) expect(readable(name)).toBe(read);
});
