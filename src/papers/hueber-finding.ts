// The verdict that the two parts of Hüeber, Stadler and Wohlmuth share.

export const finding: string =
  "The cube's active sets match in every entry and its multigrid counts follow from one inferred rule on the coarse levels, while the two-body problems had to be reconstructed and are not judged.";
