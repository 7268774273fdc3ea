// Takes a new region from files to a plan, calls a unit away, and prints the region's events. See README.md here.
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { createClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import { DispatchService } from "./generated/patrol/v1/dispatch_pb.js";
import { Event_KindSchema } from "./generated/patrol/v1/event_pb.js";
import { PlanStatusSchema } from "./generated/patrol/v1/plan_pb.js";
import { ReportingService } from "./generated/patrol/v1/reporting_pb.js";

const { values: flags, positionals: incidentFiles } = parseArgs({
  allowPositionals: true,
  options: {
    server: { type: "string", default: "http://127.0.0.1:5081" },
    region: { type: "string", default: "north" },
    zone: { type: "string", default: "UTC" },
    start: { type: "string", default: new Date().toISOString() },
    roads: { type: "string", default: "roads.osm.pbf" },
  },
});

const transport = createGrpcTransport({ baseUrl: flags.server });
const dispatch = createClient(DispatchService, transport);
const reporting = createClient(ReportingService, transport);
const auth = { headers: { authorization: `Bearer ${process.env.PATROL_KEY}` } };

const { name: parent } = await dispatch.createRegion(
  { regionId: flags.region, region: { zone: flags.zone, units: [{ id: "car", count: 6 }] } },
  auth,
);

/** @param {string} path */
async function* pieces(path) {
  for await (const content of createReadStream(path, { highWaterMark: 1 << 20 })) {
    yield { parent, upload: { filename: basename(path), content } };
  }
}

await dispatch.uploadMap(pieces(flags.roads), auth);
for (const path of incidentFiles) {
  console.log(`The region has ${(await dispatch.uploadIncidents(pieces(path), auth)).incidentCount} incidents.`);
}

const start = Date.parse(flags.start);
const { name } = await dispatch.createPlan({ parent, startTime: timestampFromMs(start), requestId: "plan-1" }, auth);
for await (const { result } of dispatch.watchOperation({ name }, auth)) {
  if (result.case === "error") {
    throw new Error(result.value.message);
  }
}

const plan = await dispatch.getCurrentPlan({ name: `${parent}/currentPlan` }, auth);
console.log(`${plan.name}: ${plan.objective} weighted minutes, ${PlanStatusSchema.value[plan.status].name}.`);

const revised = await dispatch.callAway(
  {
    name: `${parent}/units/car-1`,
    requestId: "call-1",
    time: timestampFromMs(start + 90 * 60_000),
    destination: { case: "place", value: "site-1" },
    expectedDuration: { seconds: 1800n },
  },
  auth,
);
console.log(`${revised.plan?.name}: ${revised.plan?.objective} weighted minutes, ${revised.changes.length} changes.`);

// The stream never ends by itself. A real reader keeps the last sequence number, and passes it as `after` to resume.
for await (const event of reporting.watchEvents({ parent, after: 0 }, auth)) {
  console.log(event.sequence, Event_KindSchema.value[event.kind].name, event.summary);
  if (event.requestId === "call-1") {
    process.exit(0);
  }
}
