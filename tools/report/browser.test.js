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
    if (options.javaScriptEnabled !== false) {
      await page.locator("#network[aria-busy=false]").waitFor();
      await nextFrames(page);
    }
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
      const [, lines] = (await saved(page, page.locator("#save-stage button"))).match(/<path d="([^"]*)"/);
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
    assert.match(await page.textContent("#moment b"), new RegExp(`: ${arrival} nodes`));
    assert.match(await page.textContent("#moment span"), new RegExp(`: ${node} splits from ${anchor}\\b`));
    await page.fill("#search", "no such node");
    assert.equal(await page.textContent("#search-note"), "Nothing matches.");
  }));

/** The members in each box of the close-up, its edges, and whether any two boxes overlap. */
const closeUp = (page) =>
  page.locator("#close-up").evaluate((figure) => {
    const boxes = [...figure.querySelectorAll(".box")];
    const frames = boxes.map((box) => box.getBoundingClientRect());
    const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return {
      boxes: boxes.map((box) => box.querySelector("title").textContent.split(", ")),
      edges: figure.querySelectorAll(".edge").length,
      overlaps: frames.some((a) => frames.some((b) => meet(a, b))),
    };
  });

test("a node's close-up has the library's relatives, and goes back through the library's snapshots", () =>
  onPage("full.html", async (page) => {
    const { node } = lineages[100];
    await pick(page, node);
    assert.ok(await page.isHidden("#network"));
    const rows = (command) =>
      ungrow(command)
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.split("\t"));
    const relatives = new Map(rows(`relatives graph.tsv --node ${node} --top 150`).map((row) => [row[2], row]));
    const listed = (await page.locator("#details tr:has(td)").allInnerTexts()).map((row) => row.trim().split(/\s+/));
    assert.equal(listed[0][2], Number([...relatives.values()][0][3]).toFixed(2));
    for (const [label, ...cells] of listed) {
      const [, , , score, shared] = relatives.get(label);
      assert.deepEqual(cells, [shared, Number(score).toFixed(2)]);
    }
    const members = (await closeUp(page)).boxes.flat();
    const neighbours = [...relatives.values()].filter((row) => row[5] === "true").map((row) => row[2]);
    assert.ok(neighbours.length > 2);
    assert.deepEqual(
      [node, ...neighbours, ...listed.map(([label]) => label)].filter((it) => !members.includes(it)),
      [],
    );

    const steps = new Map(lineages.map((step) => [step.node, step]));
    for (const position of [members.length, members.length - 3, 3, 0]) {
      await page.fill("#slider", String(position));
      const size = Number((await page.textContent("#moment b")).match(/(\d+) nodes?/)[1]);
      const holder = (label) => (steps.get(label).arrival > size ? holder(steps.get(label).anchor) : label);
      const { boxes, edges, overlaps } = await closeUp(page);
      const holders = boxes.map(([first]) => holder(first));
      assert.equal(new Set(holders).size, Math.min(members.length, position + 1));
      boxes.forEach((box, at) =>
        assert.deepEqual(box.toSorted(), members.filter((it) => holder(it) === holders[at]).sort()),
      );
      const snapshot = JSON.parse(ungrow(`snapshot graph.tsv truth.tsv --nodes ${size} --json`));
      const isShown = (edge) => Object.values(edge).every((end) => holders.includes(end));
      assert.deepEqual([edges, overlaps], [snapshot.edges.filter(isShown).length, false]);
    }
    assert.match(
      await saved(page, page.locator("#save-stage button")),
      new RegExp(`<title>Node ${node}, its neighbours`),
    );
    await page.click("#back");
    assert.match(await page.textContent("#moment b"), /150 nodes, \d+ edges/);
    assert.ok(await page.isVisible("#network"));
  }));

test("a group's close-up has its members, and a click on one opens that node's", () =>
  onPage("full.html", async (page) => {
    await pick(page, "group 3");
    const members = lineages.filter(({ depth }) => depth % 9 === 3).map(({ node }) => node);
    const { boxes, overlaps } = await closeUp(page);
    assert.deepEqual([members.filter((member) => !boxes.flat().includes(member)), overlaps], [[], false]);
    await page.locator("#close-up .box").first().click();
    assert.equal(await page.textContent("#details h4"), boxes[0][0]);
    await page.getByRole("button", { name: "group 3" }).last().click();
    assert.deepEqual((await closeUp(page)).boxes, boxes);
  }));

test("a large network is drawn as its clusters, and with dates a close-up runs in their units", async () => {
  // A ring of twelve parts, in each of which 47 nodes hang on a triangle. Its first node has the most edges.
  const edges = [];
  for (let part = 0; part < 12; part++) {
    edges.push([`${part}:0`, `${(part + 1) % 12}:0`]);
    for (let u = 0; u < 50; u++) for (let v = 0; v < Math.min(u, 3); v++) edges.push([`${part}:${u}`, `${part}:${v}`]);
  }
  write("ring.tsv", [["source", "target"], ...edges]);
  write("years.tsv", [["node", "time"], ...[0, 1, 2, 3, 4, 5].map((at) => [`${at}:${9 * at}`, 1990 + at])]);
  ungrow("report ring.tsv --model pa --k 3 --known years.tsv -o ring.html");
  await onPage("ring.html", async (page) => {
    const svg = await saved(page, page.locator("#save-stage button"));
    assert.equal(svg.match(/fill="#eceff3"/g).length, 12);
    assert.equal(new Set(svg.match(/>\d+:0</g)).size, 12);
    await pick(page, "1:9");
    assert.match(await page.textContent("#close-up"), /Their arrivals.*199\d.*Diamonds are known ages/);
    await page.press("#slider", "Home");
    assert.match(await page.textContent("#moment b"), /^199\d: \d+ nodes?, 1 shown/);
  });
});

test("without JavaScript, the page has its verdict and summary, and no dead controls", () =>
  onPage(
    "full.html",
    async (page) => {
      const text = await page.innerText("body");
      const { trust } = JSON.parse(await page.textContent("#data"));
      for (const part of [trust.headline, trust.advice, "150 nodes and", "Likely oldest", "Misfit", "web browser"]) {
        assert.ok(text.includes(part.trim()), part);
      }
      assert.equal(await page.locator("button:visible, input:visible").count(), 0);
    },
    { javaScriptEnabled: false },
  ));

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
      assert.match(svg, /<title>(\w[^<]+)<\/title>.*translate\(24,24\).*font-weight="bold">\1<.*Network: graph.tsv/s);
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
      await page.selectOption("#colouring", "largest groups");
      assert.equal(await overflow(page), 0);
      await pick(page, lineages[70].node);
      assert.equal((await closeUp(page)).overlaps, false);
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
    await pick(page, lineages[70].node);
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
  write("odd-groups.tsv", [["node", "group"], ...labels.map((label) => [label, `${label}s`])]);
  ungrow("report odd.tsv --model dmc --groups odd-groups.tsv --title </title><i>odd -o odd.html");
  const check = async (page) => {
    assert.equal(await page.textContent("h1"), "</title><i>odd");
    await page.selectOption("#colouring", "largest groups");
    for (const label of labels.flatMap((label) => [`${label}s`, label])) {
      await pick(page, label);
      assert.equal(await page.textContent("#details h4"), label);
      assert.equal(await overflow(page), 0);
    }
    assert.equal(await page.locator("img, i, h4 b, #tree b, button b, #close-up b, #brief b b").count(), 0);
    assert.match(await saved(page, page.locator("#save-stage button")), /&lt;\/script&gt;&lt;b&gt;/);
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
      await page.press("#slider", "Home");
      await page.click("#play");
      await nextFrames(page);
      assert.doesNotMatch(await page.locator("main").evaluate((main) => main.outerHTML), /NaN|undefined|null|false</);
    });
  });
}
