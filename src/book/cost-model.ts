export * from "../model/cost-model";
