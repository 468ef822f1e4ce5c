// How the explorer's buttons behave inside a notebook.

/**
 * @param {Element} root the explorer's outermost element
 * @param {AbortSignal} signal ends it all, when the explorer leaves the page
 */
export function mindManners(root, signal) {
  // JupyterLab would take plain keys for commands, and "d d" deletes a cell. Ctrl+S stays its own.
  const sortKey = (/** @type {KeyboardEvent} */ event) => {
    const isCommand = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
    if (event.target instanceof Element && root.contains(event.target)) {
      event.target.toggleAttribute("data-lm-suppress-shortcuts", !isCommand);
    }
  };
  window.addEventListener("keydown", sortKey, { capture: true, signal });

  // A quick search has ended before the second half of a double click, which would start another.
  root.addEventListener(
    "click",
    (event) => {
      const isRepeat = /** @type {MouseEvent} */ (event).detail > 1;
      if (isRepeat && /** @type {Element} */ (event.target).closest(".moakit-once, svg")) {
        event.stopPropagation();
      }
    },
    true,
  );

  // A button is off while its search runs, and so loses the focus. It gets it back afterwards.
  /** @type {EventTarget | null} */
  let focused = null;
  root.addEventListener("focusin", (event) => {
    focused = event.target;
  });
  const giveBack = (/** @type {MutationRecord[]} */ changes) => {
    const isLost = document.activeElement === document.body;
    if (isLost && focused instanceof HTMLElement && changes.some((c) => c.target === focused)) {
      focused.focus({ preventScroll: true });
    }
  };
  new MutationObserver(giveBack).observe(root, { subtree: true, attributeFilter: ["disabled"] });
}
