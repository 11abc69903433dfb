import { setTimeout as sleep } from "node:timers/promises";
import {
  CancellationTokenSource,
  type PublishDiagnosticsParams,
  type WorkspaceDiagnosticReport,
} from "vscode-languageserver-protocol";
import type { Server } from "../server/server.ts";

const PAUSE_MS = 1000;

/** Keeps pulling the findings in closed files. The server holds each request open until it has news. */
export class WorkspacePull {
  static readonly TOKEN = "protomerge/workspace";
  private readonly cancellation = new CancellationTokenSource();
  private readonly resultIds = new Map<string, string>();

  constructor(
    server: Server,
    private readonly onFindings: (findings: PublishDiagnosticsParams) => void,
  ) {
    void this.keepAsking(server);
  }

  take(report: WorkspaceDiagnosticReport | null): void {
    for (const item of report?.items ?? []) {
      if (item.resultId) this.resultIds.set(item.uri, item.resultId);
      else this.resultIds.delete(item.uri);
      if (item.kind === "full") this.onFindings({ uri: item.uri, diagnostics: item.items });
    }
  }

  stop(): void {
    this.cancellation.cancel();
  }

  private async keepAsking(server: Server): Promise<void> {
    for (const { token } = this.cancellation; !token.isCancellationRequested; await sleep(PAUSE_MS)) {
      const previousResultIds = [...this.resultIds].map(([uri, value]) => ({ uri, value }));
      const params = { previousResultIds, partialResultToken: WorkspacePull.TOKEN };
      // A server gives up a request when the text changes, and the next one covers it.
      this.take(
        await server.request<WorkspaceDiagnosticReport>("workspace/diagnostic", params, token).catch(() => null),
      );
    }
  }
}
