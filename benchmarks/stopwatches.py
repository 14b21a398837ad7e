"""Scripts that time a view from inside its page."""

# A frame counts only if it shows a later iteration than the one before.
COUNT_FRAMES = """async (view, seconds) => {
  const seen = new Set(), start = performance.now();
  while (performance.now() - start < 1000 * seconds) {
    await new Promise(requestAnimationFrame);
    seen.add(view.dataset.iteration);
  }
  return (seen.size - 1) / ((performance.now() - start) / 1000);
}"""
# Moves a slider, waits for the picture that follows from it to be painted, and moves it again.
TIME_MOVES = """async (element, seconds) => {
  const ours = element.matches(".sp-view"), times = [], start = performance.now();
  const picture = () => (ours ? element.dataset.answered : element.querySelector("img")?.src);
  const move = (up) => {
    if (ours) {
      const input = element.querySelector("[type=range]");
      const before = input.value;
      input.stepUp(up ? 1 : -1);
      if (input.value === before) input.stepUp(up ? -1 : 1);
      input.dispatchEvent(new Event("input"));
    } else {
      const key = up ? "ArrowRight" : "ArrowLeft";
      element.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent("keydown", { key }));
    }
  };
  while (performance.now() - start < 1000 * seconds) {
    const before = picture(), moved = performance.now();
    move(times.length % 2);
    while (!picture() || picture() === before) {
      if (performance.now() - moved > 60_000) throw new Error("the picture never changed");
      await new Promise((done) => setTimeout(done, 2));
    }
    if (!ours) await element.querySelector("img").decode();
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - moved);
  }
  return times;
}"""
