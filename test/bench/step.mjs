// Runs one exported function of a file here, and prints its result with this process's peak memory.
const [file, name] = process.argv[2].split('.');
const result = await (await import(`./${file}.mjs`))[name](JSON.parse(process.argv[3]));
console.log(JSON.stringify({ ...result, peakMb: Math.round(process.resourceUsage().maxRSS / 1024) }));
