import { isMappingSheet } from "../../reading/mapping-sheet";
import { isOwnInput } from "../../reading/own-inputs";
import type { Sheet } from "../../tables/workbook";

/** The sheets of ours that are part of the book, and so belong to no run: the mapping, Pending and Overrides. */
export const isPartOfBook = (sheet: Pick<Sheet, "name">): boolean => isMappingSheet(sheet) || isOwnInput(sheet);
