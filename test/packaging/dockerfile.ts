// Carries out a Dockerfile's steps with no Docker: each stage's file system is a folder, and its Node.js is ours.
import { cpSync, mkdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { copyProject, run, userEnvironment } from "./support.js";

const read = (name: string) => readFileSync(path.join(PACKAGE_ROOT, name), "utf8");

/** Understands a .dockerignore that leaves out everything but some names at the top. */
function buildContext(folder: string) {
  const [first, ...rest] = read(".dockerignore").match(/^[^#\n].*/gm);
  if (first !== "*" || rest.some((line) => !/^![\w.-]+$/.test(line))) throw new Error("Unknown .dockerignore pattern");
  return copyProject(folder, (name) => rest.includes(`!${name.split("/")[0]}`));
}

function stageAt(root: string) {
  const stage = {
    ...{ workdir: "/", user: "root", env: {}, entrypoint: [], cmd: [], healthcheck: [] },
    /** Where a path in the stage is on this machine. */
    locate: (name: string) => path.join(root, path.posix.resolve(stage.workdir, name)),
    /** An argument or a variable, moved into the stage if it is an absolute path. */
    moved: (text: string) => (text.startsWith("/") ? stage.locate(text) : text),
  };
  return stage;
}

/** Gives the last stage. An instruction that it does not know is an error. */
export async function buildImage(scratch: string) {
  const context = await buildContext(path.join(scratch, "context"));
  const stages = new Map();
  let stage: ReturnType<typeof stageAt>;
  const steps = {
    ARG: () => undefined,
    EXPOSE: () => undefined,
    FROM(text: string) {
      const [, name = "image"] = /^node:\S+(?: AS (\w+))?$/.exec(text);
      stages.set(name, (stage = stageAt(path.join(scratch, name))));
    },
    WORKDIR(text: string) {
      stage.workdir = path.posix.resolve(stage.workdir, text);
      mkdirSync(stage.locate("."), { recursive: true });
    },
    COPY(text: string) {
      const words = text.split(/\s+/);
      const from = words[0].startsWith("--from=") ? stages.get(words.shift().slice("--from=".length)) : undefined;
      const target = words.pop();
      for (const word of words) {
        const source = from ? from.locate(word) : path.join(context, word);
        const name = target.endsWith("/") && statSync(source).isFile() ? path.basename(source) : "";
        cpSync(source, path.join(stage.locate(target), name), { recursive: true, verbatimSymlinks: true });
      }
    },
    RUN(text: string) {
      if (/(^|[\s="'])[/~]|\.\./.test(text)) throw new Error(`This would reach outside its folder: RUN ${text}`);
      return run(["sh", "-c", text], stage.locate("."), userEnvironment(stage.env));
    },
    ENV(text: string) {
      for (const [, name, value] of text.matchAll(/(\w+)=(\S+)/g)) stage.env[name] = stage.moved(value);
    },
    USER: (text: string) => (stage.user = text),
    HEALTHCHECK: (text: string) => (stage.healthcheck = JSON.parse(text.split(" CMD ")[1])),
    ENTRYPOINT: (text: string) => (stage.entrypoint = JSON.parse(text).map(stage.moved)),
    CMD: (text: string) => (stage.cmd = JSON.parse(text)),
  };
  const lines = read("docker/Dockerfile").replaceAll("\\\n", " ");
  for (const [, instruction, text] of lines.matchAll(/^([^#\s]+) +(.*)/gm)) await steps[instruction](text);
  return stage;
}
