import { PlanMap } from "./map.js";
import { clockAt, unitColor } from "./scene.js";
import { Timeline } from "./timeline.js";

/** @import { Scene } from "./scene.js" */

const PLAYBACK_MILLISECONDS = 90_000;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} selector */
function every(selector) {
  return /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 */
function startMap(canvas, scene) {
  const map = new PlanMap(canvas, scene);
  byId("zoom-in").addEventListener("click", () => map.view.zoom(1.6));
  byId("zoom-out").addEventListener("click", () => map.view.zoom(1 / 1.6));
  byId("zoom-fit").addEventListener("click", () => map.fit());
  for (const box of /** @type {HTMLInputElement[]} */ (every("[data-layer]"))) {
    box.addEventListener("change", () => {
      map.layers[box.checked ? "add" : "delete"](box.dataset.layer ?? "");
      map.refresh();
    });
  }

  const tip = byId("tip");
  canvas.addEventListener("pointerleave", () => (tip.hidden = true));
  canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    tip.textContent = map.describeAt(offsetX, offsetY) ?? "";
    tip.hidden = tip.textContent === "";
    Object.assign(tip.style, { left: `${Math.min(offsetX + 12, map.view.width - 240)}px`, top: `${offsetY + 12}px` });
  });
  return map;
}

/** @param {Scene} scene */
function startStage(scene) {
  const slider = /** @type {HTMLInputElement} */ (byId("time"));
  const canvas = document.querySelector("canvas");
  const map = canvas && startMap(canvas, scene);
  let time = 0;
  let playing = 0;
  /** @type {number | undefined} */
  let chosen;

  /** @param {number} seconds */
  function seek(seconds) {
    time = Math.max(0, Math.min(seconds, scene.length));
    slider.value = `${time}`;
    slider.ariaValueText = byId("clock").textContent = clockAt(scene, time);
    timeline.showTime(time);
    map?.showTime(time);
  }

  /** @param {number} unit */
  function choose(unit) {
    chosen = chosen === unit ? undefined : unit;
    timeline.choose(chosen);
    map?.choose(chosen);
  }

  function play(last = performance.now()) {
    byId("play").textContent = "Pause";
    playing = requestAnimationFrame((now) => {
      seek(time + (Math.max(0, now - last) * scene.length) / PLAYBACK_MILLISECONDS);
      (time < scene.length ? play : pause)(now);
    });
  }

  function pause() {
    cancelAnimationFrame(playing);
    playing = 0;
    byId("play").textContent = "Play";
  }

  const timeline = new Timeline(byId("timeline"), scene, { choose, seek });
  slider.max = `${scene.length}`;
  slider.addEventListener("input", () => seek(slider.valueAsNumber));
  byId("play").addEventListener("click", () => {
    seek(time % scene.length);
    (playing ? pause : play)();
  });

  // A little way in, the units have spread out from the station.
  seek(Math.floor(scene.length / 8 / 60) * 60);
}

function startCards() {
  for (const badge of every("[data-unit]")) {
    badge.style.setProperty("--unit", unitColor(Number(badge.dataset.unit)));
  }
  for (const button of every("[data-print]")) {
    button.addEventListener("click", () => {
      for (const card of every(".card")) {
        card.classList.toggle("unprinted", button.dataset.print === "one" && !card.contains(button));
      }
      document.body.classList.add("cards-only");
      print();
    });
  }
  addEventListener("afterprint", () => document.body.classList.remove("cards-only"));
}

startStage(JSON.parse(byId("scene").textContent ?? ""));
startCards();
