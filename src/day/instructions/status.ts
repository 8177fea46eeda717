/** It stands apart from the writers, so that the pane can show it without loading their XML library. */
export const NOT_YET_ACCEPTED =
  "No custodian or bank has accepted one of these files yet. Have yours test them before you rely on them.";
