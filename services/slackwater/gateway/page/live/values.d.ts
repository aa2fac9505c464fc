// The parts of the gateway's JSON that the page reads. Times are milliseconds since 1970.

type Period = { start: number; end: number };
type Work = Period & { crew: string; people: number; pauses?: Period[] };
type Result = { warnings: string[]; error: string };

type Status = {
  plant: string;
  clock: "wall" | "events";
  at: number;
  horizon_end: number;
  position: string;
  planned: string;
};
type Job = { id: string; every: string[]; life?: object };
type AssetDefinition = { id: string; type?: string; jobs: Job[]; paused: boolean; downtime_cost?: number };
type Definition = {
  plant: string;
  timezone: string;
  service_level: number;
  crews: { id: string; size: number }[];
  assets: AssetDefinition[];
};
type Duty = Period & { people: number };

type Entry = Period & { id: string; from?: string; to?: string; due?: number };
type Stoppage = {
  cause: "failure" | "idle" | "withdrawal";
  start: number;
  end?: number;
  expected_end?: number;
  jobs: string[];
  reports: number;
};
type Pin = { event: string; jobs: string[]; start: number };
type Defect = { id: string; due: number };
type Activity = {
  entries: Entry[];
  stoppages: Stoppage[];
  defects: Defect[];
  pins: Pin[];
  last_done: Record<string, string>;
  stale_since?: number;
  warnings: string[];
};

type Packages = Result & { packages: { jobs: string[]; frequency: number }[] };
type Caps = Result & { caps: { job: string; age?: number; unit: string; reason: string }[] };

type JobWindow = { id: string; jobs: string[]; release: number; due: number; reason: string };
type Wear = {
  unit: string;
  release_age: number;
  target_age: number;
  due_age: number;
  ages: number[];
  prices: number[];
};
type Cadence = { job: string; wear?: Wear; multiple: number };
type Windows = Result & {
  windows: JobWindow[];
  upcoming: JobWindow[];
  cadences: Cadence[];
  defects: Defect[];
  cycle?: { base_days: number; cost_rate: number };
};

type Task = Work & { job: string };
type Stop = Period & {
  id: string;
  tasks: Task[];
  setups: Work[];
  late: boolean;
  pinned: boolean;
  place: string;
  cost: number;
  reason: string;
};
type Proposal = { moves: Entry[]; saving: number; late_avoided: number };
type StopChange = { stop: string; kind: string; was?: number; reason: string };
type Schedule = Result & {
  stops: Stop[];
  unplaced: { window: string; reason: string }[];
  changes: StopChange[];
  proposal?: Proposal;
};

type Offers = Result & { start_by?: number };
type Order = { id: string; due: number; chance: number };
type Outlook = Result & {
  availability: number;
  quantiles: number[];
  orders: Order[];
  lines: { id: string; availability: number }[];
  guarantee?: { chance: number };
};

type Choice = { jobs: string[]; minutes: number; saving: number };
type Alert = {
  id: string;
  kind: string;
  asset: string;
  at: number;
  jobs: string[];
  message: string;
  saving: number;
  expires?: number;
  tasks: (Task & { saving: number })[];
  choices: Choice[];
};

/** All that is known of one asset. It is replaced, never changed, so its identity says whether to draw it again. */
type Asset = {
  id: string;
  definition: AssetDefinition;
  alerts: Alert[];
  activity?: Activity;
  packages?: Packages;
  caps?: Caps;
  windows?: Windows;
  schedule?: Schedule;
  offers?: Offers;
  outlook?: Outlook;
};

type Message = { topic: string; value: any };
type PlantEvent = { id: string; asset: string; at: string };
