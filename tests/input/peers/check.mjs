// Run by ./check. Every verdict comes from GAP or cubing.js, never from Cubesift.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { KPattern, KPuzzle, KTransformation } from "cubing/kpuzzle";
import { puzzles } from "cubing/puzzles";
import { randomScrambleForEvent } from "cubing/scramble";
import { setSearchDebug } from "cubing/search";

const [program, ...wanted] = process.argv.slice(2);

// GAP takes minutes over larger puzzles, and those with blocked moves have no group.
const GROUPS = `2x2x2 3x3x3 3x3x3-colours 3x3x3-super 4x4x4 5x5x5 2x2x3 2x3x3 pyraminx skewb
  master-skewb megaminx fto dino helicopter six-points topspin hungarian-rings loopover m12
  lights-out`.split(/\s+/);

// Our name, cubing.js's name, and its event if it has one.
const EVENTS = [
  ["2x2x2", "2x2x2", "222"],
  ["3x3x3", "3x3x3", "333"],
  ["3x3x3", "3x3x3", "333bf"],
  ["4x4x4", "4x4x4", "444"],
  ["5x5x5", "5x5x5", "555"],
  ["6x6x6", "6x6x6", "666"],
  ["7x7x7", "7x7x7", "777"],
  ["pyraminx", "pyraminx", "pyram"],
  ["skewb", "skewb", "skewb"],
  ["megaminx", "megaminx", "minx"],
  ["square-1", "square1", "sq1"],
  ["fto", "fto", "fto"],
  ["gigaminx", "gigaminx"],
];

const ROTATION = /^([xyz]|[A-Za-z_]+v)$/;

const run = (command, args, input) =>
  execFileSync(command, args, { input, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 }).trim();
const cubesift = (...args) => run(program, args);
const solve = (puzzle, scramble) =>
  cubesift("solve", "-p", puzzle, "--time", "0", "--scramble", scramble);

function save(name, text) {
  writeFileSync(name, text);
  return `./${name}`;
}

async function check(name, test) {
  try {
    console.log(`ok    ${name}: ${await test()}`);
  } catch (error) {
    console.log(`FAIL  ${name}: ${error.stderr || error.message}`);
    process.exitCode = 1;
  }
}

function randomMoves(names, count) {
  const pick = () => names[Math.floor(Math.random() * names.length)];
  return Array.from({ length: count }, pick).join(" ");
}

// cubing.js models the twist of some centres that are of one plain colour.
function look(pattern, plainCentres) {
  return JSON.stringify(
    Object.entries(pattern.patternData).map(([name, orbit]) => [
      orbit.pieces,
      orbit.orientation.map((twist, place) => {
        const period = plainCentres && /^CENTERS/.test(name) ? 1 : orbit.orientationMod?.[place];
        return period ? twist % period : twist;
      }),
    ]),
  );
}

// cubing.js tells apart centres of one colour, so this names each by the face that it is on.
async function colouredStart(loader) {
  const kpuzzle = await loader.kpuzzle();
  const data = structuredClone(kpuzzle.definition.defaultPattern);
  if (kpuzzle.definition.experimentalPuzzleDescription) {
    for (const { orbit, ord, face } of (await loader.pg()).get3d().stickers) {
      if (/^CENTERS/.test(orbit)) {
        data[orbit].pieces[ord] = face;
      }
    }
  }
  return new KPattern(kpuzzle, data);
}

// Every look of the solved puzzle, however it is held.
function solvedLooks(solved) {
  const { kpuzzle } = solved;
  const rotations = Object.entries(kpuzzle.definition.moves)
    .filter(([name]) => ROTATION.test(name))
    .map(([, data]) => new KTransformation(kpuzzle, data));
  const patterns = [solved];
  const looks = new Set([look(patterns[0], true)]);
  for (const pattern of patterns) {
    for (const rotation of rotations) {
      const turned = pattern.applyTransformation(rotation);
      if (!looks.has(look(turned, true))) {
        looks.add(look(turned, true));
        patterns.push(turned);
      }
    }
  }
  return looks;
}

function replay(solved, scramble, answer, isSolved) {
  const start = solved.applyAlg(scramble);
  if (isSolved(start) && answer) {
    throw new Error(`"${scramble}" needs no answer`);
  }
  if (!isSolved(start.applyAlg(answer))) {
    throw new Error(`"${answer}" does not solve "${scramble}"`);
  }
  return `solved in ${answer ? answer.split(" ").length : 0}`;
}

// Solves `file` from random moves, exactly, as cubing.js reads the same definition.
function solveExactly(file, kpuzzle, names) {
  const scramble = randomMoves(names, 61);
  const solved = kpuzzle.defaultPattern();
  const isSolved = (end) => look(end, false) === look(solved, false);
  return replay(solved, scramble, solve(file, scramble), isSolved);
}

function checkOrder(puzzle) {
  const source = cubesift("export", "-p", puzzle, "--format", "gap");
  const script = `Read("${save("export.g", source)}"); Print(Size(G), "\\n"); QUIT;`;
  const theirs = run("gap", ["-q", "-b", "--quitonbreak"], script).replace(/\\\n/g, "");
  const ours = cubesift("order", "-p", puzzle);
  if (theirs !== ours) {
    throw new Error(`GAP says ${theirs}, and Cubesift ${ours}`);
  }
  return ours;
}

const PARTS = {
  async gap() {
    const names = { 'a"];QUIT;#': [2, 1], E: [1, 3, 2], "if\\": [1, 2, 4, 3] };
    for (const puzzle of [...GROUPS, save("names.json", JSON.stringify(names))]) {
      await check(`GAP's order of ${puzzle}`, () => checkOrder(puzzle));
    }
  },

  async definitions() {
    // The 40x40x40 is past the limit on stickers.
    for (const id of Object.keys(puzzles).filter((id) => id !== "40x40x40")) {
      await check(`cubing.js's ${id}`, async () => {
        const { definition } = await puzzles[id].kpuzzle();
        const file = save("definition.json", JSON.stringify(definition));
        const names = JSON.parse(cubesift("info", "-p", file, "--json")).moves;
        const tokens = id === "square1" ? ["(1,0)", "(0,-1)", "/"] : names;
        // Rebuilt from the file, since the bundled object renames some of its own moves.
        return solveExactly(file, new KPuzzle(JSON.parse(JSON.stringify(definition))), tokens);
      });
    }
  },

  async events() {
    setSearchDebug({ logPerf: false, scramblePrefetchLevel: "none" });
    for (const [ours, theirs, event] of EVENTS) {
      await check(`${ours} from a scramble of ${event ?? "its generators"}`, async () => {
        const solved = await colouredStart(puzzles[theirs]);
        const scramble = event
          ? (await randomScrambleForEvent(event)).toString()
          : randomMoves(JSON.parse(cubesift("info", "-p", ours, "--json")).moves, 100);
        const looks = solvedLooks(solved);
        return replay(solved, scramble, solve(ours, scramble), (end) => looks.has(look(end, true)));
      });
    }
  },

  async exports() {
    for (const puzzle of GROUPS) {
      await check(`our KPuzzle of ${puzzle}`, () => {
        const text = cubesift("export", "-p", puzzle, "--format", "kpuzzle");
        const definition = JSON.parse(text);
        const file = save("export.json", text);
        return solveExactly(file, new KPuzzle(definition), Object.keys(definition.moves));
      });
    }
  },
};

for (const part of wanted.length ? wanted : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, part)) {
    console.error(`unknown part "${part}". Expected ${Object.keys(PARTS).join(", ")}`);
    process.exit(2);
  }
  await PARTS[part]();
}

// The scramblers' workers would keep the process alive.
process.exit();
