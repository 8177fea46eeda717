import { roundUp } from "../../src/book/lots";
import { valueBook } from "../../src/book/valuation";
import { costModelOf } from "../../src/model/cost-model";
import { Evaluator } from "../../src/model/evaluator";
import { isFaultless, scoreOf } from "../../src/model/score";
import { randomOf } from "../../src/quantum/random";
import { checkAllocation } from "../../src/rules/check";
import { COST_TERMS } from "../../src/rules/terms";
import { greedyAllocation } from "../../src/search/greedy";
import { judgeOf } from "../support/brute-force";
import { DESK_RULES, deskBook } from "../support/desk-book";

const near = (score) =>
  score && {
    ...score,
    cost: expect.closeTo(score.cost, 5),
    faults: score.faults.map((fault) => expect.closeTo(fault, 5)),
  };

/** Random moves and undos from greedy's allocation. `look` is called after each. */
function walk(model, seed, look) {
  const random = randomOf(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const evaluator = new Evaluator(model).load(greedyAllocation(model));
  for (let move = 0; move < 12 && evaluator.accounts.length; move++) {
    for (let change = pick([1, 1, 2, 3]); change > 0; change--) {
      const line = evaluator.line(pick(evaluator.accounts), pick([0, 1, 2]));
      const offLot = line.quantity + 1000;
      evaluator.set(
        line,
        pick([
          0,
          line.before,
          roundUp(line, random() * 2e6),
          roundUp(line, line.quantity + 1),
          ...(move % 6 ? [] : [offLot]),
        ]),
      );
    }
    look(evaluator);
    if (isFaultless(scoreOf(evaluator)) || random() < 0.15) evaluator.commit();
    else evaluator.undo();
    look(evaluator);
  }
}

const quantitiesOf = (evaluator) =>
  evaluator.model.today.map((today, account) =>
    [0, 1, 2].map((p) => evaluator.account(account)?.known.get(p)?.quantity ?? today.get(p) ?? 0),
  );
const allocationOf = (quantities) =>
  quantities.map((own) => new Map([...own.entries()].filter(([, quantity]) => quantity > 0)));

test.each(DESK_RULES)(
  "with %s, the running score equals one from scratch, the exact check and brute force's judge",
  (rule) => {
    const verdicts = [];
    for (let seed = 1; seed <= 12; seed++) {
      const book = deskBook(seed, rule);
      const [model, judge] = [costModelOf(valueBook(book)), judgeOf(book)];
      walk(model, seed, (evaluator) => {
        const quantities = quantitiesOf(evaluator);
        const allocation = allocationOf(quantities);
        const [running, exact, plain] = [scoreOf(evaluator), checkAllocation(model, allocation), judge(quantities)];
        expect(running).toEqual(near(scoreOf(new Evaluator(model).load(allocation))));
        expect([seed, isFaultless(running), exact.valid]).toEqual([seed, plain.valid, plain.valid]);
        expect([evaluator.tickets, exact.tickets]).toEqual([plain.tickets, plain.tickets]);
        expect(exact.cost.total).toBeCloseTo(plain.cost, 5);
        // A substitution that is barred has no price in the model.
        if (running) expect(running.cost).toBeCloseTo(plain.cost, 5);
        verdicts.push(plain.valid);
      });
    }
    expect(new Set(verdicts)).toEqual(new Set([true, false]));
  },
);

test("a model of one cost term costs what the exact check gives for that term", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const valued = valueBook(deskBook(seed));
    const allocation = greedyAllocation(costModelOf(valued));
    const { cost } = checkAllocation(valued, allocation);
    for (const { key } of COST_TERMS)
      expect(new Evaluator(costModelOf(valued, key)).load(allocation).cost()).toBeCloseTo(cost[key], 6);
  }
});
