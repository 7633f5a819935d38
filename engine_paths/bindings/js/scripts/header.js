// Reads engine_paths.h, so that no offset, constant or signature is written down twice.

/** @typedef {{ name: string, type: string, count: number, offset: number }} Field */
/** @typedef {{ size: number, align: number, fields: Field[] }} Struct */

/** Sizes on wasm32, where each of these is aligned to its size. Any pointer takes 4. */
const SIZES = new Map(
  Object.entries({
    double: 8,
    uint64_t: 8,
    size_t: 4,
    uint32_t: 4,
    int32_t: 4,
    uint8_t: 1,
    bool: 1,
    char: 1,
  }),
);

/** @param {number} offset @param {number} align */
const roundUp = (offset, align) => Math.ceil(offset / align) * align;

/** Splits `const double* a, b[4]` into a type, without its consts, and names. @param {string} text */
function declaration(text) {
  const parts = /^(\w+\**) (.+)$/.exec(
    text
      .replace(/\bconst\b ?/g, '')
      .replace(/ \*/g, '*')
      .trim(),
  );
  if (!parts) throw new Error(`engine_paths.h: cannot read "${text}"`);
  return { type: parts[1], names: parts[2].split(', ') };
}

/** @param {string} body @param {Record<string, Struct>} structs @returns {Struct} */
function layOut(body, structs) {
  /** @type {Field[]} */
  const fields = [];
  let size = 0;
  let align = 1;
  for (const { type, names } of body.split(';').slice(0, -1).map(declaration)) {
    const bytes = /\*$|_callback$/.test(type) ? 4 : SIZES.get(type);
    const element = bytes ? { size: bytes, align: bytes } : structs[type];
    for (const [name, count = '1'] of names.map((each) => each.split(/[[\]]/))) {
      const offset = roundUp(size, element.align);
      fields.push({ name, type, count: Number(count), offset });
      size = offset + element.size * Number(count);
    }
    align = Math.max(align, element.align);
  }
  return { size: roundUp(size, align), align, fields };
}

/** @param {string} source */
export function parseHeader(source) {
  const text = source.replace(/\/\*[^]*?\*\/|^#.*$/gm, '').replace(/\s+/g, ' ');
  /** @type {Record<string, Struct>} */
  const structs = {};
  for (const [, name, body] of text.matchAll(/typedef struct (\w+) \{(.*?)\}/g)) {
    structs[name] = layOut(body, structs);
  }
  const enums = [...text.matchAll(/enum \{ (.*?) \}/g)].map(([, names]) => names.split(', '));
  const functions = Object.fromEntries(
    [...text.matchAll(/EP_API ([^(]+)\((.*?)\);/g)].map(([, head, list]) => {
      const { type, names } = declaration(head);
      const given = list === 'void' ? [] : list.split(', ').map(declaration);
      return [
        names[0],
        { returns: type, takes: given.map((p) => ({ type: p.type, name: p.names[0] })) },
      ];
    }),
  );
  return { structs, enums, functions };
}
