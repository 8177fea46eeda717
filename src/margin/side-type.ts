import { choice } from "../tables/values/text-types";

const SIDE_WORDS = {
  VM: ["Variation", "Variation Margin"],
  IM: ["Initial", "Initial Margin", "IA", "Independent Amount"],
};

export const SIDE = choice(SIDE_WORDS);
export const SIDE_OR_BOTH = choice(SIDE_WORDS, { any: true });
