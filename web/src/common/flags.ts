// The command line's flags for reading a file, which messages name, and the fields that take them on a page.

import { button, element, listen } from "./dom";

/** A corrected file needs the same flags, also after the server has been restarted. */
export const lastFlags = {
  of: (file: File) => sessionStorage.getItem(`flags ${file.name}`) ?? "",
  set: (file: File, flags: string) => sessionStorage.setItem(`flags ${file.name}`, flags),
};

/** `flags` are those of the command line for reading files, such as `--sheet Prices`. */
export function asQuery(flags: string): URLSearchParams {
  const pairs = flags
    .split(/(?:^|\s)--/)
    .filter((part) => part.trim())
    .map((part) => {
      const [, flag = "", value = ""] = /^([^\s=]*)[\s=]*(.*)$/.exec(part.trim()) ?? [];
      return [flag, value.replace(/^(["'])(.*)\1$/, "$2")];
    });
  return new URLSearchParams(pairs);
}

/** By the name of the file. */
const fields = new Map<string, HTMLDetailsElement>();

/** `changed` follows once `lastFlags` has the new ones. */
export function flagField(file: File, changed: () => void): HTMLElement {
  const value = lastFlags.of(file);
  const input = element("input", { value, placeholder: "--date-format dmy", "aria-label": "Flags for reading" });
  const summary = element("summary", { class: "hint" }, `Read ${file.name} with flags`);
  const field = element("details", { open: value !== "" }, summary, element("div", { class: "field" }, input));
  fields.set(file.name, field);
  const change = () => {
    lastFlags.set(file, input.value.trim());
    changed();
  };
  listen(input, { change });
  return field;
}

/** Leads to the field for the file that a message is about, if it names a flag and there is one. */
export function flagButton(message: string): HTMLElement | undefined {
  const shown = [...fields].filter(([, field]) => field.isConnected);
  const [, field] = shown.find(([file]) => message.includes(file)) ?? shown[0] ?? [];
  if (!field || !/--(?!upload-memory)[a-z]/.test(message)) return undefined;
  return button("Set flags", () => {
    field.open = true;
    field.querySelector("input")?.focus();
  });
}
