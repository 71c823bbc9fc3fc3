// A setting holds for all methods, as `l2` does, or for one, as `plain.l2` does. In a link, the second wins.

import type { Method } from "../../pkg/advir.js";
import { METHOD_NAMES } from "../vocabulary/methods.ts";
import type { Address } from "./fragment.ts";

export type SettingValues = Record<string, string>;

/** A key that does not start with a method's name is left whole, for the library to accept or refuse. */
function splitKey(key: string): { owner?: Method; name: string } {
  const owner = METHOD_NAMES.find((method) => key.startsWith(`${method}.`));
  return { owner, name: owner ? key.slice(owner.length + 1) : key };
}

/** The values that one method is trained with. */
export function settingsFor(method: Method, settings: SettingValues): SettingValues {
  const entries = Object.entries(settings).map(([key, value]) => ({ ...splitKey(key), value }));
  const ownedBy = (wanted?: Method) => entries.filter(({ owner }) => owner === wanted);
  return Object.fromEntries([...ownedBy(undefined), ...ownedBy(method)].map(({ name, value }) => [name, value]));
}

/** The methods that have a value of their own for a setting. */
export function ownValues(name: string, settings: SettingValues): { method: Method; value: string }[] {
  return METHOD_NAMES.map((method) => ({ method, value: settings[`${method}.${name}`] })).filter(({ value }) => value);
}

/** The fewest keys that give each method its own values. */
export function keysForAll(methods: { method: Method; settings: SettingValues }[]): SettingValues {
  const isShared = (key: string, value: string) => methods.every(({ settings }) => settings[key] === value);
  return Object.fromEntries(
    methods.flatMap(({ method, settings }) =>
      Object.entries(settings).map(([key, value]) => [isShared(key, value) ? key : `${method}.${key}`, value]),
    ),
  );
}

/** The last choice wins: a value for all methods takes the place of those that were set for single ones. */
export function withChanges(state: Address, changes: Address): Address {
  const isReplaced = (key: string) => splitKey(key).owner && Object.hasOwn(changes, splitKey(key).name);
  return { ...Object.fromEntries(Object.entries(state).filter(([key]) => !isReplaced(key))), ...changes };
}
