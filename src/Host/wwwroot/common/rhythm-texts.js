/** @type {Record<string, { name: string, colour: string }>} How the station names each rhythm, and colours it in a history. */
const RHYTHMS = {
  sinus: { name: "Sinus", colour: "#1f5c38" },
  af: { name: "A-Fib", colour: "#7a4fb5" },
  flutter: { name: "A-Flutter", colour: "#9a4a9c" },
  svt: { name: "SVT", colour: "#96661a" },
  junctional: { name: "Junctional", colour: "#1d6c72" },
  "av-block-2": { name: "AV block II", colour: "#7d7416" },
  "av-block-3": { name: "AV block III", colour: "#a5541a" },
  paced: { name: "Paced", colour: "#27589e" },
  idioventricular: { name: "Idioventricular", colour: "#8f4a45" },
  vt: { name: "V-Tach", colour: "#b3261e" },
  vf: { name: "V-Fib", colour: "#d0184c" },
  asystole: { name: "Asystole", colour: "#8c0f14" },
  noise: { name: "Not readable", colour: "#4a4f57" },
  unknown: { name: "Rhythm unknown", colour: "#2b3038" },
};

/** @param {string} rhythm */
export const rhythmText = (rhythm) => RHYTHMS[rhythm] ?? RHYTHMS.unknown;
