# The profiles in this folder. All are derived from their sources; docs/profiles.md says how.
texas-2013:
  subject: Texas High Plains (34.22 N, 102.75 W), 2013
  columns: &us_onshore
    wind: 6 MW turbine, 170 m rotor, 120 m hub, after 12 % losses
    solar: &us_solar one-axis tracking, per MW of modules, after 14 % losses, DC/AC 1.2
  citation: &nrel >-
    Derived from NREL's WIND Toolkit (Draxl et al. 2015; CC BY 3.0 US) and NSRDB PSM v3 (Sengupta et al. 2018), by the
    weather files of NREL's GreenHEART (BSD-3-Clause, (c) 2024 Alliance for Sustainable Energy, LLC)
  checked: &modelled modelled with PySAM 7.1.1, not measured
minnesota-2013:
  subject: Northern Minnesota (47.52 N, 92.54 W), 2013
  columns: *us_onshore
  citation: *nrel
  checked: *modelled
gulf-coast-2013:
  subject: Gulf of Mexico off Texas (27.19 N, 96.95 W), 2013
  columns:
    wind: offshore 15 MW turbine, 240 m rotor, 160 m hub, after 12 % losses
    solar: *us_solar
  citation: *nrel
  checked: *modelled
germany-2024:
  subject: Germany, the national fleet and the day-ahead market, 2024
  columns:
    wind: onshore generation over 59,841 MW installed; smoother than one site, and below a new turbine's yield
    solar: generation over 76,601 MW installed
    price: day-ahead price in EUR/MWh
  citation: >-
    Derived from Bundesnetzagentur | SMARD.de (wind and solar; CC BY 4.0) and Energinet (www.energidataservice.dk),
    Elspotprices (price; CC BY 4.0)
  checked: &copied from copies of the portals' downloads that others published
denmark-dk1-2023:
  subject: Western Denmark (bidding zone DK1), the day-ahead market, 2023
  columns:
    price: day-ahead price in EUR/MWh
  citation: Derived from Energinet (www.energidataservice.dk), Elspotprices (CC BY 4.0)
  checked: *copied
spain-2011-2017:
  subject: Spain, the whole country, seven weather years from 2011 to 2017
  columns:
    wind: >-
      onshore; a country's mean is smoother than one site, so it understates the need for storage, and it peaks too
      strongly in the afternoon
    solar: fixed at the best tilt, per MW of modules
  citation: >-
    Extract of the REatlas series by Marta Victoria and Gorm B. Andresen, Aarhus University (doi:10.1002/pip.3126; Zenodo
    records 2613651 and 3253876; CC BY 4.0)
  checked: >-
    modelled, not measured, and from a copy that others published. Seven years give only a rough P90. Do not join them to
    the source's earlier years, whose wind is about a fifth higher
