// Solves each scramble on standard input with cubing.js's own solver for the puzzle.
import { readFileSync } from "node:fs";
import { puzzles } from "cubing/puzzles";
import * as search from "cubing/search";

const name = process.argv[2];
const solve = {
  "2x2x2": search.experimentalSolve2x2x2,
  "3x3x3": search.experimentalSolve3x3x3IgnoringCenters,
  megaminx: search.solveMegaminx,
  pyraminx: search.solvePyraminx,
  skewb: search.solveSkewb,
}[name];
search.setSearchDebug({ logPerf: false });

const solved = (await puzzles[name].kpuzzle()).defaultPattern();
const patterns = readFileSync(0, "utf8").split("\n").map((moves) => solved.applyAlg(moves));
await solve(patterns[0]);
for (const pattern of patterns) {
  const began = performance.now();
  const moves = (await solve(pattern)).toString();
  console.log(JSON.stringify({ moves, seconds: (performance.now() - began) / 1000 }));
}
process.exit(0);
