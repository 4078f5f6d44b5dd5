export { heapBase } from "./memory";
export { runPiece, runTogether } from "./threads";
export { timeProducts } from "./dense/product";

export { applyOperation } from "./tape/operations";
export { loadConstants, readTable, runTape, writeTable } from "./tape/run";

export {
  addExcess,
  addScaled,
  divideEach,
  dot,
  fillIrregular,
  firstNonFinite,
  gather,
  groupRanges,
  largestEntry,
  markZeros,
  multiplyEach,
  scaledSquare,
  scatterRows,
  setScaled,
  setSum,
} from "./dense/vector";
export { arcRange } from "./dense/arc";
export { clearShared } from "./dense/clear";
export { eliminate } from "./dense/small";
export { solveHermitian } from "./eigen/hermitian";
export { solveGeneral } from "./eigen/schur";
export { combine, copyStrided, orthogonalise, setPhases, turnEach } from "./eigen/krylov";
export { finishBlock, startBlock } from "./eigen/lanczos";
export { largestOfPencils, solvePencil } from "./eigen/pencil";

export { continueDissection, startDissection } from "./sparse/ordering/dissection";
export { accumulate, labelComponents, transpose } from "./sparse/incidence";
export { addDense } from "./sparse/placement";
export { equilibrate, multiplySizes } from "./sparse/matrix";
export { multiply, multiplyInPieces } from "./sparse/product";
export { aggregate, orthonormaliseModes, tileModes } from "./sparse/multigrid/aggregation";
export { groupSites, numberLanes, pairSites, untile } from "./sparse/multigrid/coarsest";
export { countNodes, pack, packEquations, tileColumns, unpack } from "./sparse/multigrid/finest";
export { separateNodes } from "./sparse/multigrid/order";
export { formRows } from "./sparse/multigrid/products";
export { invertDiagonal, sweepNodes, transfer } from "./sparse/multigrid/smoother";
export { powerStep, startPower } from "./sparse/multigrid/spectral-radius";
export { transposeTiles } from "./sparse/multigrid/tiles";
export { interpolateVertices, keepVertices, sampleModes } from "./sparse/multigrid/vertices";
export { describeLinear } from "./element/linear-part";
export { factoriseFronts, negativePivots, smallestPivot } from "./sparse/direct/multifrontal";
export { addImage, addImageSizes, compress, isolate, lumpMatrix, project, readDiagonal } from "./sparse/operator";
export {
  clampToBox,
  firstCrossed,
  firstOutside,
  overstep,
  selectActive,
  setBox,
  spreadMultipliers,
} from "./sparse/bounds";
export { planSubtrees } from "./sparse/direct/subtrees";
export { backwardFronts, forwardFronts } from "./sparse/direct/substitution";
export { orderBlocks, planStorage, traceBorders } from "./sparse/direct/tree";
export { numberEquations, planValues, traceRows } from "./sparse/pattern";
export { expand, reduce, renumber } from "./sparse/reduction";
export { backwardUnsymmetric, factoriseUnsymmetricFronts, forwardUnsymmetric } from "./sparse/direct/unsymmetric";

export { runCells } from "./two-scale/cells";
export { eliminatePanel, substituteFull } from "./bem/elimination";
export { integrateSources } from "./bem/integration";
export { rodRates, startRod } from "./weno/rod";

export { boxesAround, growBoxTree } from "./mesh/box-tree";
export { boundCells, nextCellNear } from "./mesh/boxes";
export { numberEntities } from "./mesh/entities";
export { measureFaces, opposedFaces } from "./mesh/faces";
export { groupFreeValues, numberFreeValues, writeFreeRows } from "./mesh/free-values";
export { windSides } from "./mesh/sides";

export { condenseResidual, recoverInternal } from "./element/condensation";
export { listGroups } from "./element/connectivity";
export { measureCells } from "./element/geometry";
export { addIntegrals } from "./element/interpolation";
export { evaluateBatch, integrateBatches, tabulateBatches } from "./element/sweep";
export { averagePatches, fitPatches } from "./element/recovery";
export { firstUnstable } from "./element/stability";
export { mixAlong, splinesAt } from "./element/splines";
export { runPass } from "./element/pass";
export { writeMatrices } from "./element/tangent";
