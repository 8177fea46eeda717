import { randomOf } from "../../src/quantum/random";
import { agreement, bookOf, limit, line, position, rule } from "./tiny-book";

/** One account that brute force can search, where a ticket costs about what a line pays for passing a soft limit. */
export function softLimitBook(seed) {
  const random = randomOf(seed);
  const pick = (...items) => items[Math.floor(random() * items.length)];
  // A lot above a soft limit pays 2.08 for each 10,000, and a ticket costs 25.
  const lotSize = pick(20_000, 60_000, 150_000, 1_000_000);
  const positions = [0, 1, 2, 3, 4].map((p) =>
    position(`P${p}`, pick(2, 3, 3) * lotSize, {
      lotSize,
      ...{ issuer: pick(`Issuer ${p}`, `Issuer ${p}`, "Shared", ""), custodian: pick("A", "B") },
      ...{ fundingBps: pick(3, 8, 12, 30), review: random() < 0.15 },
    }),
  );
  const limits = [
    limit("Issuer", { softShare: pick(0.2, 0.25, 0.4), maxShare: pick(null, 0.5, 0.6) }),
    ...(random() < 0.3 ? [limit("Custodian", { softShare: pick(0.15, 0.6) })] : []),
  ];
  return bookOf({
    positions,
    limits,
    haircuts: positions.map(({ assetId }) => rule(0, { schedule: "G0", assetId })),
    agreements: [agreement("G0", pick(4, 5, 5, 5.7) * lotSize)],
    posted: positions.flatMap((_, p) => (random() < 0.15 ? [line(0, p, pick(1, 2) * lotSize)] : [])),
    settings: { maxTickets: pick(null, null, 2, 3) },
  });
}
