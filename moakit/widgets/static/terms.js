// What the user is asking for: a wish, a limit and a hold for each objective.

/** It changes at once while the pointer moves, and Python hears of it when the move has ended. */
export class Terms {
  /**
   * @param {Model<AxesTraits>} model
   * @param {() => void} changed
   */
  constructor(model, changed) {
    this.model = model;
    this.changed = changed;
    this.wishes = [...model.get("wishes")];
    this.limits = [...model.get("limits")];
    this.holds = [...model.get("holds")];
    for (const name of /** @type {const} */ (["wishes", "limits", "holds"])) {
      model.on(`change:${name}`, () => {
        Object.assign(this, { [name]: [...model.get(name)] });
        changed();
      });
    }
  }

  /**
   * @param {"wishes" | "limits"} what
   * @param {number} axis
   * @param {number | null} value
   */
  set(what, axis, value) {
    this[what][axis] = value;
    this.changed();
  }

  send() {
    this.model.set("wishes", [...this.wishes]);
    this.model.set("limits", [...this.limits]);
    this.model.set("holds", [...this.holds]);
    this.model.save_changes();
  }
}
