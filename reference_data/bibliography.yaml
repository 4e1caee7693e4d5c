# BibTeX fields for `cestea cite`, by the work's short citation. Only what the work itself states is given.
Dossow et al. 2024:
  author: Dossow, Marcel and Eyberg, Vincent and Dieterich, Vincent and Fendt, Sebastian and Spliethoff, Hartmut
  title: "CESTEA: The TUM Chair of Energy Systems Techno-Economic Analysis Method"
  institution: Technical University of Munich
  year: 2024
Schorn et al. 2021:
  author: >-
    Schorn, Felix and Breuer, Janos L. and Samsun, Remzi Can and Schnorbus, Thorsten and Heuser, Benedikt
    and Peters, Ralf and Stolten, Detlef
  title: >-
    Methanol as a renewable energy carrier: An assessment of production and transportation costs for selected
    global locations
  year: 2021
Olszewski et al. 2017:
  author: Olszewski, Maciej and Kempegowda, Rajesh S. and Skreiberg, Øyvind and Wang, Liang and Løvås, Terese
  title: The techno-economics of biocarbon production processes under Norwegian conditions
  year: 2017
Huang et al. 2023:
  author: Huang and others
  year: 2023
  doi: 10.3389/fenrg.2022.1097325
  note: Supplementary material
