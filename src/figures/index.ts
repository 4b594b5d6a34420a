// Pure functions from results to plotly figures.
export { activeSets } from './active-sets.js';
export { agreement, type AgreementOptions } from './agreement.js';
export { contactZones, stressHistory, type StressHistoryOptions } from './contact-history.js';
export { contactMap, type MapOptions } from './contact-map.js';
export { contactProfile, type ProfileOptions } from './contact-profile.js';
export { contactStress } from './contact-stress.js';
export type { ContactOptions } from './contact-view.js';
export { deformed, type DeformedOptions } from './deformed.js';
export { drawing } from './drawing.js';
export type { Figure } from './figure.js';
export { heatMap, type HeatMapOptions } from './heat-map.js';
export { profiles, type ProfilesOptions } from './profiles.js';
export { convergence, type ConvergenceOptions, lines, type LinesOptions } from './lines.js';
export { type HistoryQuantity, loadCurve, type LoadCurveOptions } from './load-curve.js';
export { projection } from './projection.js';
export { setsByStep } from './sets-by-step.js';
export { type SubdomainOptions, subdomains } from './subdomains.js';
export type { FigureOptions } from './theme.js';
