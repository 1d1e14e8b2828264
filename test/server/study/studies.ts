export const LINK = { frequencyGhz: 16, powerDbm: 30, bandwidthMhz: 50, heightM: 30 };

/** A sound study, with changes to its radar, its transmitter and its other keys. An undefined value removes a key. */
export function studyWith({ radar = {}, transmitter = {}, ...others }: Record<string, object | number> = {}) {
  const study = {
    radars: [{ system: 5, position: [-104.8, 37.5], ...(radar as object) }],
    transmitter: { ...LINK, ...(transmitter as object) },
    ...others,
  };
  return JSON.parse(JSON.stringify(study));
}

export const line = (...coordinates) => ({ type: "LineString", coordinates });
export const feature = (geometry, properties = {}) => ({ type: "Feature", properties, geometry });
export const collection = (...features) => ({ type: "FeatureCollection", features });

export const TRACK = line([80, 6], [80.5, 6.25]);
export const FLIGHT = line([80, 6, 3000], [80.5, 6.25, 4500.5]);
export const AREA = {
  type: "Polygon",
  coordinates: [
    [
      [80, 6],
      [81, 6],
      [81, 7],
      [80, 6],
    ],
  ],
};

export const onRoute = (route, radar = {}) => studyWith({ radar: { position: undefined, route, ...radar } });
export const inArea = (operatingArea, radar = {}) =>
  studyWith({ radar: { position: undefined, operatingArea, ...radar } });

export const GPX = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
  <wpt lat="1" lon="2"><name>Café</name></wpt>
  <trk><trkseg><trkpt lat="6" lon="80"><ele>3000</ele></trkpt></trkseg>
  <trkseg><trkpt lat="6.25" lon="80.5"><ele>4500.5</ele></trkpt></trkseg></trk>
</gpx>`;

export const MSI = `NAME Panel 15
FREQUENCY 16000
GAIN 15
HORIZONTAL 4
0 0
90 20.5
180 30
270 21
VERTICAL 4
0 0
5 3
180 30
355 6
`;
