import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { days, readSeries } from "../../mod.ts";
import { withWarnings } from "../_helpers.ts";
import { fixture, saved } from "./_files.ts";

const read = async (text, options = {}) => {
  const { epoch, time, values } = await readSeries(saved(text), options);
  return [epoch, time, values];
};

Deno.test("readSeries() reads a date however it is spelled", async () => {
  for (
    const [heading, first, second] of [
      ["time", "2019-08-15T23:30:00Z", "2019-08-16T00:00:00.000Z"],
      ["time", "2019-08-16 05:00+05:30", "2019-08-15T19:00:00-0500"],
      ["Time (UTC+1)", "2019/08/16 00:30", "2019/8/16 1:00"],
      ["Date,Time", "15.08.2019,23:30", "15.08.2019,24:00"],
      ["Date", "8/15/2019 11:30 PM", "8/16/2019 12:00 AM"],
      ["Date", "15-Aug-19 23:30", "16-AUG-19 00:00"],
      ["Date", '"Thu, 15 August 2019 23:30 GMT"', '"August 16, 2019"'],
      ["stamp", "201908152330", "201908160000"],
      ["date,time", "20190815,2330", "20190816,0000"],
      ["YY,MM,DD,hh,mm", "2019,08,15,23,30", "2019,08,16,00,00"],
      ["Day,Month,Year,Hour,Minute", "15,8,2019,23,30", "16,8,2019,0,0"],
      ["time (hours since 2019-08-15)", "23.5", "24"],
    ]
  ) {
    const expected = ["2019-08-15T23:30:00Z", [0, 1800], [0.5, -1]];
    assertEquals(await read(`${heading},level\n${first},0.5\n${second},-1\n`), expected, first);
  }
  const spaced = ["2019-08-15T23:00:00Z", [0, 3600], [0.5, -1]];
  assertEquals(await read("when level\n2019-08-15 23:00 0,5\n2019-08-16 00:00 -1\n", { variable: "level" }), spaced);
  assertEquals(await read("15 Aug 2019 11:00 PM 0.5\n16 Aug 2019 12:00 AM -1\n"), spaced);
  assertEquals(await read("2019,8,15,23,0.5\n2019,8,16,0,-1\n"), spaced);
  assertEquals(await read("#YY MM DD hh WVHT\n#yr mo dy hr m\n2019 08 16 00 -1\n2019 08 15 23 0.5\n"), spaced);
});

Deno.test("readSeries() names the option that settles what is ambiguous", async () => {
  const slashes = "date,level\n01/02/2024,1\n01/03/2024,2\n";
  await assertRejects(() => read(slashes), SyntaxError, 'dateOrder: "dmy" for 2024-02-01, or dateOrder: "mdy"');
  assertEquals((await read(slashes, { dateOrder: "dmy" }))[1], [0, 29 * days]);
  assertEquals((await read(`${slashes}01/13/2024,3\n`))[1], [0, days, 11 * days]);

  const grouped = "t\tlevel\n0\t1,263\n1\t987\n";
  await assertRejects(() => read(grouped), SyntaxError, 'pass decimal: "." or decimal: ","');
  assertEquals([(await read(grouped, { decimal: "." }))[2], (await read(grouped, { decimal: "," }))[2]], [[1263, 987], [
    1.263,
    987,
  ]]);

  const serial = "Date,level\n43692.5,1\n43692.75,2\n";
  await assertRejects(() => read(serial), RangeError, "timeUnits");
  assertEquals((await read(serial, { timeUnits: "days since 1899-12-30" })).slice(0, 2), ["2019-08-15T12:00:00Z", [
    0,
    21600,
  ]]);

  const local = "Date,Time (LST),level\n2019/08/15,00:00,1\n2019/08/15,00:06,2\n";
  await assertRejects(() => read(local), RangeError, "utcOffset");
  assertEquals((await read(local, { utcOffset: -5 }))[0], "2019-08-15T05:00:00Z");
  await assertRejects(() => read("t,a (m),b (m)\n0,1,2\n1,3,4\n"), RangeError, '"a (m)", "b (m)"');
});

Deno.test("readSeries() keeps gaps, converts units and counts from an epoch", async () => {
  const text =
    "Pegel Büsum\n\ntime (min),level (cm),flag\n0,10,ok\n1,,gone\n2,-,gone\n# repaired\n3,NaN,gone\n10,-9999,x\n11,35,ok\n";
  const [series, warnings] = await withWarnings(() => readSeries(saved(text), { units: "m" }));
  assertEquals([series.name, series.units, series.time], ["level", "m", [0, 60, 120, 180, 600, 660]]);
  assertEquals(series.values, [0.1, NaN, NaN, NaN, NaN, 0.35]);
  assertStringIncludes(warnings[0], "missing: [-9999]");
  assertEquals((await read(text, { missing: [35] }))[2].slice(4), [-9999, NaN]);
  assertEquals((await read("0 -999\n1 -870\n"))[2], [-999, -870]);
  assertEquals((await read("2020-01-02 5\n2020-01-03 6\n", { epoch: "2020-01-01" }))[1], [days, 2 * days]);
  assertEquals((await read("t\ta\tb\n0\t\t1\n1\t2\t\n", { variable: "b" }))[2], [1, NaN]);
  assertEquals((await read("time,5,7\n0,1,2\n1,3,4\n", { variable: "7" }))[2], [2, 4]);
  assertEquals((await read(",time,level\n0,0.5,7\n1,1.5,8\n")).slice(1), [[0.5, 1.5], [7, 8]]);
  assertEquals((await read("Station,Mayport\n8720218,30.4\n\nt,level\n0,1\n1,2\n2,3\n"))[2], [1, 2, 3]);
});

Deno.test("readSeries() drops no row without a word, even the first or the last", async () => {
  for (
    const [rows, cause] of [
      ["0,abc\n1,2\n2,3\n3,4", 'line 2 has "abc"'],
      ["x0,1\n1,2\n2,3\n3,4", 'line 2 has "x0"'],
      [",1\n1,2\n2,3\n3,4", "line 2"],
      ["0,1\noops\n2,3\n3,4", 'line 3 has "oops"'],
      ["0,1\n1,2,3\n2,3\n3,4", "line 3 has 3 cells"],
      ["0,1\n1,2\n2,3\n3", "line 5 has 1 cell"],
      ["0,1\n2,2\n1,3\n3,4", "line 4 is out of order"],
      ["0,1\n1,2\n1,3\n3,4", "repeats that of line 3"],
      ["2021-02-28,1\n2021-02-29,2", 'line 3 has "2021-02-29"'],
    ]
  ) await assertRejects(() => read(`time,level\n${rows}`), SyntaxError, cause);
  await assertRejects(() => read("year,month,day,a\n2020,1,,5\n2020,1,2,6\n2020,1,3,7\n"), SyntaxError, "line 2");
  await assertRejects(() => read("t,a\n0,(1.5)\n1,(2.5)\n"), SyntaxError, 'line 3 has "1,(2.5)"');
  await assertRejects(() => read("t,a,b\n0,1,2\n1,2,3\n2,3", { variable: "a" }), SyntaxError, "truncated");
  const [, warnings] = await withWarnings(() => read("t,a\n0,1\n1,2\nSource: the harbour master\n"));
  assertStringIncludes(warnings[0], "line 4");
});

Deno.test("readSeries() picks a station from NetCDF, and heeds fill values and quality flags", async () => {
  const path = fixture("stations.nc");
  await assertRejects(() => readSeries(path), RangeError, '"Dover", "Whitby"');
  const { epoch, time, values, position } = await readSeries(path, { select: { station: "Whitby" }, units: "m" });
  assertEquals([epoch, time, values, position], ["2022-01-01T00:00:00Z", [0, 3600, 7200, 46800], [0.5, NaN, 0.7, NaN], [
    -0.5,
    54.5,
  ]]);
});

Deno.test("readSeries() agrees with cftime on each calendar, from the year 1", async () => {
  const february = { standard: 29, proleptic_gregorian: 29, noleap: 28, all_leap: 29, "360_day": 30 };
  for (const [calendar, length] of Object.entries(february)) {
    const { time } = await readSeries(fixture("calendars.nc"), { variable: `on_${calendar}`, epoch: "2000-02-01" });
    assertEquals(time, [0, length * days], calendar);
  }
});

Deno.test("readSeries() heeds a zone wherever it is named, and asks where the name does not settle it", async () => {
  for (
    const text of [
      "time,level\n2023-03-12 01:30 EST,1\n2023-03-12 03:00 EDT,2\n",
      "2023-03-11 22:30 PST 1\n2023-03-11 23:00 PST 2\n",
      "2023-03-12 07:30 +0100 1\n2023-03-12 08:00 +0100 2\n",
      "time,level,tz\n2023-03-12 15:30,1,JST\n2023-03-12 16:00,2,JST\n",
      "year month day time zone level\n2023 3 12 07:30 CET 1\n2023 3 12 08:00 CET 2\n",
      "# Time zone: UTC+10\ntime,level\n2023-03-12 16:30,1\n2023-03-12 17:00,2\n",
      "# TIME ZONE HOURS -3.5\n2023/03/12 03:00:00 1\n2023/03/12 03:30:00 2\n",
      "time,level,state\n2023-03-12 06:30,1,WET\n2023-03-12 07:00,2,DRY\n",
    ]
  ) assertEquals(await read(text), ["2023-03-12T06:30:00Z", [0, 1800], [1, 2]], text);

  const survey = "agency\tdatetime\ttz_cd\tstage\n5s\t20d\t6s\t14n\n" +
    "USGS\t2023-03-12 01:30\tCST\t1\nUSGS\t2023-03-12 03:00\tCDT\t2\n";
  assertEquals(await read(survey, { variable: "stage", utcOffset: -6 }), ["2023-03-12T07:30:00Z", [0, 1800], [1, 2]]);
  const rows = "\n2023-03-12 01:30,1\n2023-03-12 02:00,2\n";
  for (const text of [survey, `time (JST),a${rows}`, `Date Time AEST,a${rows}`, `Times are in NZDT\ntime,a${rows}`]) {
    await assertRejects(() => read(text), RangeError, "utcOffset");
  }
  await assertRejects(() => read(`time,a${rows}`, { epoch: "2023-03-12 00:00 BST" }), TypeError, "epoch");
});

Deno.test("readSeries() finds units however a heading gives them", async () => {
  for (
    const heading of [
      "time_min,eta_cm",
      "t/min,eta/cm",
      "Time in minutes,Level in cm",
      "elapsed minutes,level centimetres",
      "minutes,level (cm NAP)",
    ]
  ) assertEquals((await read(`${heading}\n0,50\n2,25\n`, { units: "m" })).slice(1), [[0, 120], [0.5, 0.25]], heading);
  assertEquals((await readSeries(saved("t,gauge M\n0,1\n1,2\n"))).name, "gauge M");
  assertEquals((await read("x/h,eta/h\n0,1\n2,2\n"))[1], [0, 2]);
});

Deno.test("readSeries() reads clocks past midnight and years with fractions, and doubts large bare times", async () => {
  assertEquals((await read("time,a\n23:45,1\n00:15,2\n")).slice(1), [[85500, 87300], [1, 2]]);
  assertEquals((await read("time (mm:ss),a\n00:01,1\n01:02,2\n"))[1], [1, 62]);
  assertEquals(await read("year,a\n1951,1\n1951.2,2\n"), ["1951-01-01T00:00:00Z", [0, 73 * days], [1, 2]]);
  for (
    const [first, units] of [[1950.5, "years"], [44570.25, "days since 1899"], [1610101010, "seconds since 1970"]]
  ) {
    const [[, time], warnings] = await withWarnings(() => read(`time,a\n${first},1\n${first + 100},2\n`));
    assertEquals(time, [first, first + 100]);
    assertStringIncludes(warnings[0], units);
  }
  assertEquals((await withWarnings(() => read("0 1\n5000 2\n")))[1], []);
});

Deno.test("readSeries() knows the gaps of buoy records", async () => {
  const buoy = "#YY MM DD hh WVHT HEIGHT\n#yr mo dy hr m m\n" +
    "2024 01 05 10 1.5 5779.51\n2024 01 05 11 MM 9999.000\n2024 01 05 12 1.4 5779.53\n";
  assertEquals((await read(buoy, { variable: "WVHT" }))[2], [1.5, NaN, 1.4]);
  assertEquals((await withWarnings(() => read(buoy, { variable: "HEIGHT" })))[0][2], [5779.51, NaN, 5779.53]);
  assertEquals((await read("0 9000\n1 9999\n2 9500\n"))[2], [9000, 9999, 9500]);
});

Deno.test("readSeries() heeds the letters that follow values in British tide-gauge files, and in no others", async () => {
  const rows = ["-99.000N", "4.150", "4.110M", "3.990T", "3.950"]
    .map((level, k) => `  ${k + 1}) 2022/01/01 0${k}:00:00   ${level}   0.12${k}\n`).join("");
  const heading = "Cycle    Date      Time    ASLVBG02   Residual\nNumber yyyy mm dd hh mi ssf         f          f\n";
  const title = "Port:   P038\nLatitude:   57.14406\nParameter code:    ASLVBG02 = Surface elevation\n";
  const [epoch, , values] = await read(title + heading + rows, { variable: "ASLVBG02" });
  assertEquals([epoch, values], ["2022-01-01T00:00:00Z", [NaN, 4.15, NaN, 3.99, 3.95]]);
  await assertRejects(() => read(heading + rows, { variable: 3 }), SyntaxError, "-99.000N");
});
