// Plays back what `tape.rs` has recorded. The marks are those of its `Mark`.

const [NUMBER, NULL, FALSE, TRUE, LIST, OBJECT, END, TEXT] = [0, 1, 2, 3, 4, 5, 6, 7];

/**
 * @param {Uint32Array} marks
 * @param {Float64Array} numbers
 * @param {string} listed The texts, as a JSON list.
 * @returns {unknown}
 */
export function play(marks, numbers, listed) {
  /** @type {string[]} */
  const texts = JSON.parse(listed);
  let [place, counted] = [0, 0];

  /** @returns {unknown[]} */
  function list() {
    let end = place;
    while (marks[end] === NUMBER) end += 1;
    if (end > place && marks[end] === END) return onlyNumbers(end - place);
    const items = [];
    while (marks[place] !== END) items.push(value());
    place += 1;
    return items;
  }

  /**
   * Engines store numbers unboxed only in arrays from a place that makes no other kind.
   * @param {number} count
   * @returns {unknown[]}
   */
  function onlyNumbers(count) {
    const items = [];
    for (const end = counted + count; counted < end; counted += 1)
      items.push(/** @type {number} */ (numbers[counted]));
    place += count + 1;
    return items;
  }

  /** @returns {object} */
  function object() {
    /** @type {Record<string, unknown>} */
    let members = {};
    while (marks[place] !== END) {
      const key = /** @type {string} */ (value());
      // A user's scenario may have this key, and assigning it would set the prototype.
      if (key === '__proto__') members = { ...members, [key]: value() };
      else members[key] = value();
    }
    place += 1;
    return members;
  }

  /** @returns {unknown} */
  function value() {
    const mark = marks[place] ?? NULL;
    place += 1;
    if (mark === NUMBER) return numbers[counted++];
    if (mark >= TEXT) return texts[mark - TEXT];
    if (mark === OBJECT) return object();
    if (mark === LIST) return list();
    return mark === TRUE ? true : mark === FALSE ? false : null;
  }

  return value();
}
