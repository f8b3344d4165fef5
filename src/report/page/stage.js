// The slider and the play button, and which view they drive: the overview or a close-up.
//
// A view has an `element`, a `note`, the slider's `range` and the `playMs` to cross it. Its `show` draws a position
// of the slider and returns two lines about it, and its `asSvg` makes a figure to save.

import { castOfGroup, castOfNode } from "./cast.js";
import { closeUp } from "./closeup.js";
import { onSelect, select } from "./data.js";
import { saveButton } from "./figure.js";
import { overview } from "./network.js";
import { element, find } from "./text.js";

const [slider, playButton, backButton] = ["#slider", "#play", "#back"].map(find);
let [onStage, player] = [overview, null];

function moveTo(position) {
  const [moment, news] = onStage.show(position);
  find("#moment").replaceChildren(element("b", {}, moment), element("span", {}, news));
  Object.assign(slider, { value: position, ariaValueText: `${moment}. ${news}` });
}

function pause() {
  player?.stop();
  player = null;
  playButton.textContent = "Play";
}

function play() {
  const [first, last] = onStage.range;
  // A long history starts slowly, so that the first splits can be followed.
  const pace = Math.max(1, Math.log(last - first) / Math.log(40)) ** 1.4;
  const positionAt = d3.scalePow([0, onStage.playMs], [first, last]).exponent(pace).clamp(true);
  const start = slider.valueAsNumber === last ? 0 : positionAt.invert(slider.valueAsNumber + 0.5);
  playButton.textContent = "Pause";
  player = d3.timer((elapsed) => {
    const position = Math.floor(positionAt(start + elapsed));
    if (position !== slider.valueAsNumber) moveTo(position);
    if (position === last) pause();
  });
}

function putOnStage(next) {
  pause();
  onStage.element.hidden = true;
  onStage = next;
  onStage.element.hidden = false;
  backButton.hidden = onStage === overview;
  find("#stage-note").textContent = onStage.note;
  Object.assign(slider, { min: onStage.range[0], max: onStage.range[1] });
  moveTo(onStage.range[1]);
}

/** Moves the slider to the arrival of a node in the close-up. */
export function showArrival(node) {
  pause();
  moveTo(onStage.positionOf(node));
  scrollToStage();
}

/** Scrolls to the slider if the picture is out of sight, as it is in a narrow window or from the tree. */
function scrollToStage() {
  const { top, bottom } = onStage.element.getBoundingClientRect();
  if (top < -100 || bottom < 0) find("#screen").scrollIntoView();
}

find("#growth").hidden = false;
find("#no-script").remove();
find("#save-stage").append(saveButton("Network", () => onStage.asSvg()));
slider.oninput = () => {
  pause();
  moveTo(slider.valueAsNumber);
};
playButton.onclick = () => (player ? pause() : play());
backButton.onclick = () => {
  select(null);
  slider.focus();
};
onSelect((node, group) => {
  if (node || group) {
    putOnStage(closeUp(node ? castOfNode(node) : castOfGroup(group), showArrival));
    scrollToStage();
  } else if (onStage !== overview) {
    putOnStage(overview);
  }
});
addEventListener("resize", () => onStage.resize?.());
putOnStage(overview);
