extends: cestea
name: towler
title: CESTEA with Towler & Sinnott's capital factors
checked: read in Dossow et al. 2024
installed_includes_offsites: false
labels: {installed: Inside battery limits (ISBL)}
citations: {fci: "Towler & Sinnott 2012, as in Dossow et al. 2024, Table 2 and Eqs. 3 and 4"}
plant_types:
  solid:
    {installation: 0.6, piping: 0.2, instrumentation: 0.2, electrical: 0.15, civil: 0.2, buildings: 0.1, lagging: 0.05,
     offsites: 0.4, engineering: 0.2, contingency: 0.1}
  solid_fluid:
    {installation: 0.5, piping: 0.6, instrumentation: 0.3, electrical: 0.2, civil: 0.3, buildings: 0.2, lagging: 0.1,
     offsites: 0.4, engineering: 0.25, contingency: 0.1}
  fluid:
    {installation: 0.3, piping: 0.8, instrumentation: 0.3, electrical: 0.2, civil: 0.3, buildings: 0.2, lagging: 0.1,
     offsites: 0.3, engineering: 0.3, contingency: 0.1}
  electrolyzer: {installation: 0.12, electrolyzer_other: 0.4}
capital:
  yard: null
  service_facilities: null
  construction: null
  legal: null
  contractor: null
  equipment: {label: Purchased equipment, factor: = material_factor, installed: true}
  installation: {label: Installation, installed: true}
  piping: {label: Piping, factor: = piping * material_factor, installed: true}
  instrumentation: {label: Instrumentation and controls, installed: true}
  electrical: {label: Electrical systems, installed: true}
  civil: {label: Civil works, installed: true}
  buildings: {label: Buildings and structures, installed: true}
  lagging: {label: Lagging and paint, installed: true}
  offsites: {label: Offsites, factor: = offsites * installed}
  engineering: {label: Design and engineering, factor: = engineering * (installed + capital.offsites)}
  contingency: {label: Contingency, factor: = contingency * (installed + capital.offsites)}
  electrolyzer_other: {label: Other electrolyzer costs, citation: "Dossow et al. 2024, Table 3"}
