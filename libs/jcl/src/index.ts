export type { Probe, ProbeAnswer } from './check/catalog-model.js';
export { checkJcl, type CheckOptions } from './check/check.js';
export { convertJcl, type Conversion } from './convert.js';
export { librariesOfUser } from './expand/libraries.js';
export { parseSymbols } from './given-symbols.js';
export type { ConvertOptions, JclLibraries } from './options.js';
export { quoted, statementCards } from './output/cards.js';
export type { ExpandedLine } from './output/expanded-lines.js';
export { planBatch } from './requests/build.js';
export { planCommand } from './requests/command.js';
export { planCompile } from './requests/compile.js';
export { isIbmiCommand, planIbmiBuild, planIbmiCommand } from './requests/ibmi.js';
export { planRemoteBuild, type RemoteBuildOptions } from './requests/remote-build/remote-build.js';
export { planTransfer } from './requests/transfer.js';
export { BUILD_PROGRAMS, routeBuild, routeOfLibrary } from './routing/route-build.js';
export { inPlaceOf, JobRouter } from './routing/route-steps.js';
export { Routing } from './routing/routing.js';
export type { Store } from './routing/stored.js';
export {
  activeGenerations,
  generationNumberOf,
  generationPatternOf,
  LAST_GENERATION_NUMBER,
  leavingGenerations,
  newestFirst,
} from './run/generations.js';
export { locksOf } from './run/locks.js';
export { isProductLibrary } from './run/product-libraries.js';
export { builtInNameOf, hostProductOf, type BuiltInName } from './run/programs.js';
export { reachOf, sentFilesIn } from './run/reach.js';
export { findStep, restartPlan } from './run/restart.js';
export { stepRuns, type EarlierStep, type StepDecision } from './run/step-runs.js';
