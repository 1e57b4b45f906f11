const MOST_STEPS = 200;

/** The states before and after the present one. */
export class UndoStack<State> {
  #past: State[] = [];
  #future: State[] = [];
  #gesture: string | undefined;

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Notes the state that a change is leaving. The changes of one gesture make one step. */
  record(before: State, gesture?: string): void {
    if (gesture === undefined || gesture !== this.#gesture) {
      this.#past = [...this.#past.slice(1 - MOST_STEPS), before];
    }
    this.#gesture = gesture;
    this.#future = [];
  }

  undo(present: State): State {
    return this.#move(this.#past, this.#future, present);
  }

  redo(present: State): State {
    return this.#move(this.#future, this.#past, present);
  }

  #move(from: State[], to: State[], present: State): State {
    const state = from.pop();
    if (state === undefined) return present;
    to.push(present);
    this.#gesture = undefined;
    return state;
  }
}
