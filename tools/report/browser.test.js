// Opens reports in a real Chromium. UNGROW names the binary and CHROMIUM the browser; see .ci/report.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "ungrow-report-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const ungrow = (command) =>
  execFileSync(process.env.UNGROW, [...command.split(" "), "--quiet"], { cwd: folder, encoding: "utf8" });
const write = (name, rows) => writeFileSync(join(folder, name), rows.map((row) => `${row.join("\t")}\n`).join(""));

// A duplication graph with its true history, dates of arrival and groups.
ungrow("grow --qmod 0.4 --qcon 0.7 --nodes 150 -o graph.tsv --truth truth.tsv");
const lineages = JSON.parse(ungrow("tree truth.tsv --json"));
const dateOf = (arrival) => new Date(Date.UTC(2000, 0, 10 * arrival)).toISOString().slice(0, 10);
write("dates.tsv", [["node", "time"], ...lineages.slice(0, -10).map(({ node, arrival }) => [node, dateOf(arrival)])]);
write("groups.tsv", [["node", "group"], ...lineages.map(({ node, depth }) => [node, `group ${depth % 9}`])]);
ungrow("report graph.tsv --history truth.tsv --known dates.tsv --groups groups.tsv -o full.html");

/** Runs `check` on a page, which must log no error and ask for nothing but itself. */
async function onPage(name, check, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 900 },
    reducedMotion: "reduce",
    offline: true,
    ...options,
  });
  const url = pathToFileURL(join(folder, name)).href;
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => request.url() === url || faults.push(`requested ${request.url()}`));
  try {
    await page.goto(url);
    await page.locator("#network[aria-busy=false]").waitFor();
    await nextFrames(page);
    await check(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

const nextFrames = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function pixels(page) {
  await nextFrames(page);
  return page.locator("#network").evaluate((canvas) => canvas.toDataURL());
}

async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await download.path(), "utf8");
}

async function pick(page, label) {
  await page.fill("#search", label);
  await page.press("#search", "Enter");
}

const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test("the slider changes the drawing, on a layout that stays put", () =>
  onPage("full.html", async (page) => {
    const today = await pixels(page);
    await page.fill("#slider", "40");
    assert.notEqual(await pixels(page), today);
    await page.press("#slider", "End");
    await page.waitForTimeout(20);
    assert.equal(await pixels(page), today);
  }));

test("the drawing has the edges of the library's snapshot", () =>
  onPage("full.html", async (page) => {
    for (const size of [2, 17, 90]) {
      await page.fill("#slider", String(size));
      await nextFrames(page);
      const { edges } = JSON.parse(ungrow(`snapshot graph.tsv truth.tsv --nodes ${size} --json`));
      const moment = new RegExp(`^200[0-9-]{7}: ${size} nodes, ${edges.length} edges?$`);
      assert.match(await page.textContent("#moment b"), moment);
      const [, lines] = (await saved(page, page.locator("#save-network button"))).match(/<path d="([^"]*)"/);
      assert.equal(lines.split("L").length - 1, edges.length);
    }
  }));

test("play starts from the beginning, and pauses", () =>
  onPage("full.html", async (page) => {
    await page.press("#play", "Enter");
    await page.waitForFunction(() => /: [3-9] nodes/.test(document.querySelector("#moment").textContent));
    await page.getByRole("button", { name: "Pause" }).press("Enter");
    const size = await page.inputValue("#slider");
    await page.waitForTimeout(700);
    assert.equal(await page.inputValue("#slider"), size);
  }));

test("search finds a node, with its interval, anchor and lineage", () =>
  onPage("full.html", async (page) => {
    const { node, anchor, arrival } = lineages.at(-2);
    await pick(page, node);
    assert.equal(await page.textContent("#details h4"), node);
    const fact = (heading) => page.locator(`dt:text("${heading}") + dd`);
    assert.match(await fact("Best estimate").textContent(), /90% interval \d+ to \d+/);
    assert.match(await fact("In the units").textContent(), /^200\d-\d\d-\d\d; 90% interval/);
    assert.equal(await fact("Anchor in").textContent(), anchor);
    assert.match(await fact("Lineage").textContent(), new RegExp(`^${lineages[0].node}›(.*›)?${node}$`));
    assert.match(await page.textContent("#tree [aria-selected=true]"), new RegExp(`^${node} arrival ${arrival}`));
    await page.getByRole("button", { name: "watch it arrive" }).click();
    assert.equal(await page.textContent("#moment span"), `Newest: ${node}, a copy of ${anchor}`);
    await page.fill("#search", "no such node");
    assert.equal(await page.textContent("#search-note"), "No node matches.");
  }));

test("the tree folds and picks by keyboard", () =>
  onPage("full.html", async (page) => {
    const rows = page.getByRole("treeitem");
    await rows.first().press("ArrowLeft");
    assert.equal(await rows.count(), 1);
    for (const key of ["ArrowRight", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    assert.ok((await rows.count()) > 1);
    const picked = await page.textContent("#details h4");
    assert.equal(lineages.find(({ node }) => node === picked).anchor, lineages[0].node);
  }));

test("every figure saves as an SVG that a browser can show", () =>
  onPage("full.html", async (page) => {
    const buttons = await page.locator("button.save").all();
    assert.equal(buttons.length, 13);
    for (const button of buttons) {
      const svg = await saved(page, button);
      assert.match(svg, /font-weight="bold">\w/);
      assert.doesNotMatch(svg, /NaN|undefined/);
      const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
      await page.evaluate((src) => Object.assign(new Image(), { src }).decode(), src);
      // Chromium drops downloads that come more than ten a second.
      await page.waitForTimeout(120);
    }
  }));

test("the page fits a narrow window and passes an accessibility audit", () =>
  onPage(
    "full.html",
    async (page) => {
      await pick(page, lineages[70].node);
      await page.selectOption("#colouring", "largest groups");
      assert.equal(await overflow(page), 0);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
      );
    },
    { viewport: { width: 340, height: 700 } },
  ));

test("charts survive a window that shrinks to nothing", () =>
  onPage("full.html", async (page) => {
    for (const width of [1, 900]) {
      await page.setViewportSize({ width, height: 700 });
      await nextFrames(page);
      await nextFrames(page);
    }
    assert.equal(await overflow(page), 0);
  }));

test("labels stay text", async () => {
  const labels = ["</script><b>", "<img src=x onerror=alert(1)>", "&amp;", "__proto__", "x".repeat(150)];
  write("odd.tsv", [["source", "target"], ...labels.map((label, at) => [label, labels[(at + 1) % labels.length]])]);
  write("odd-groups.tsv", [["node", "group"], ...labels.map((label) => [label, label])]);
  ungrow("report odd.tsv --model dmc --groups odd-groups.tsv --title </title><i>odd -o odd.html");
  const check = async (page) => {
    assert.equal(await page.textContent("h1"), "</title><i>odd");
    await page.selectOption("#colouring", "largest groups");
    for (const label of labels) {
      await pick(page, label);
      assert.equal(await page.textContent("#details h4"), label);
      assert.equal(await overflow(page), 0);
    }
    assert.equal(await page.locator("img, i, h4 b, #tree b, button b").count(), 0);
    assert.match(await saved(page, page.locator("#save-network button")), /&lt;\/script&gt;&lt;b&gt;/);
  };
  await onPage("odd.html", check, { viewport: { width: 400, height: 700 } });
});

for (const [name, growth, reversal] of [
  ["one node", "--nodes 1", ""],
  ["two nodes", "--nodes 2", ""],
  ["no anchors", "--nodes 30 --model pa", "--model pa"],
  ["a forest", "--nodes 30 --qmod 0.9 --qcon 0.1", "--model ff"],
  ["a history stopped early", "--nodes 30", "--stop-at 10"],
]) {
  test(`a report of ${name} works at both ends of the slider`, async () => {
    ungrow(`grow ${growth} -o edge.tsv`);
    ungrow(`reverse edge.tsv -o edge-history.tsv ${reversal}`.trim());
    ungrow("report edge.tsv --history edge-history.tsv -o edge.html");
    await onPage("edge.html", async (page) => {
      await page.press("#slider", "Home");
      assert.match(await page.textContent("#moment"), name.includes("early") ? /^10 nodes/ : /\b1 node,/);
      await pick(page, "0");
      await page.click("#play");
      await nextFrames(page);
      assert.doesNotMatch(await page.locator("main").evaluate((main) => main.outerHTML), /NaN|undefined|null|false</);
    });
  });
}
