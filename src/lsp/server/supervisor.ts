import { MessageType, type InitializeParams, type InitializeResult } from "vscode-languageserver-protocol";
import type { Editor } from "../editor.ts";
import { Server, type Launch, type Listener } from "./server.ts";

/** A server that dies this often within the period would only die again. */
const MAX_DEATHS = 3;
const PERIOD_MS = 180_000;

interface SupervisorHooks extends Omit<Listener, "onDeath"> {
  launch(): Launch;
  /** Called when a new server runs, which has not been told anything yet. */
  onRestart(server: Server): void;
}

/** Keeps a server running. */
export class Supervisor {
  /** The server, once it has started. Undefined if none runs or is starting. */
  ready: Promise<Server | undefined> = Promise.resolve(undefined);
  private latest: Server | undefined;
  private deaths: number[] = [];

  constructor(
    private readonly editor: Editor,
    private readonly params: InitializeParams,
    private readonly hooks: SupervisorHooks,
  ) {}

  async start(): Promise<InitializeResult> {
    const server = this.spawn();
    const result = await server.initialize(this.params);
    this.ready = Promise.resolve(server);
    return result;
  }

  restart(): void {
    this.stop();
    const run = async () => {
      const server = this.spawn();
      try {
        await server.initialize(this.params);
      } catch (error) {
        // A later restart has ended this one.
        if (server !== this.latest) return this.ready;
        throw error;
      }
      this.hooks.onRestart(server);
      return server;
    };
    this.ready = run().catch((error: unknown) => void this.editor.fail(error));
  }

  stop(): void {
    this.latest?.stop();
    this.latest = undefined;
    this.ready = Promise.resolve(undefined);
  }

  private spawn(): Server {
    return (this.latest = new Server(this.hooks.launch(), { ...this.hooks, onDeath: (how) => this.onDeath(how) }));
  }

  private onDeath(description: string): void {
    this.deaths = [...this.deaths.filter((time) => Date.now() - time < PERIOD_MS), Date.now()];
    if (this.deaths.length < MAX_DEATHS) {
      this.editor.show(`${description}; starting it again`, MessageType.Warning);
      return this.restart();
    }
    this.stop();
    this.editor.show(`${description}; it keeps failing, so only protomerge's own diagnostics remain until you restart`);
  }
}
