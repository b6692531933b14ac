import { signedMillivolts, whole } from "./format.js";

/** How the station names and writes each figure, by its member in the API. */
export const FIGURE_TEXTS = {
  heartRate: { label: "HR", unit: "/min", text: whole },
  pvcs: { label: "PVC", unit: "/min", text: whole },
  qrsMs: { label: "QRS", unit: "ms", text: whole },
  qtcMs: { label: "QTc, Bazett", unit: "ms", text: whole },
  stUv: { label: "ST", unit: "mV", text: signedMillivolts },
  hfEndMs: { label: "QRS end,", unit: "ms after R", text: whole },
};
