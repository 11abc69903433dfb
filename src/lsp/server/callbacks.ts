// Answers what a server asks of the editor.
import type {
  ApplyWorkspaceEditParams,
  ApplyWorkspaceEditResult,
  CancellationToken,
  ConfigurationParams,
  Registration,
  RegistrationParams,
  UnregistrationParams,
} from "vscode-languageserver-protocol";
import { asStrings, at } from "../../checkers/adapters/reading.ts";
import type { Editor } from "../editor.ts";
import { editsCopy } from "../features/organize-imports.ts";
import type { Translator } from "../features/translator.ts";
import { Unmappable } from "../features/unmappable.ts";
import { withValue } from "../json.ts";
import type { ServedProject } from "../served-project.ts";
import { kindOf } from "./kinds.ts";

interface CallbackContext {
  project(): ServedProject;
  translator(): Translator;
  refreshDiagnostics(): void;
  setChecksClosedFiles(does: boolean): void;
  /** Import roots that the server must be told of. */
  importRoots(): readonly string[];
}

export class Callbacks {
  /** The server's registrations that were passed on to the editor. */
  private readonly registrations = new Map<string, Registration>();

  constructor(
    private readonly editor: Editor,
    private readonly context: CallbackContext,
  ) {}

  async answer(method: string, params: unknown, token: CancellationToken): Promise<unknown> {
    switch (method) {
      case "workspace/configuration":
        return this.configuration(params as ConfigurationParams);
      case "workspace/diagnostic/refresh":
        return this.context.refreshDiagnostics();
      case "client/registerCapability":
        return this.register(params as RegistrationParams);
      case "client/unregisterCapability":
        return this.unregister((params as UnregistrationParams).unregisterations.map(({ id }) => id));
      case "workspace/applyEdit":
        return this.applyEdit(params as ApplyWorkspaceEditParams);
      default:
        return this.editor.request(method, params, token);
    }
  }

  /** Withdraws registrations from the editor: by default all, as when their server has gone. */
  unregister(ids = [...this.registrations.keys()]): void {
    const unregisterations = ids.flatMap((id) => {
      const method = this.registrations.get(id)?.method;
      this.registrations.delete(id);
      return method === undefined ? [] : { id, method };
    });
    if (unregisterations.length > 0) this.editor.requestQuietly("client/unregisterCapability", { unregisterations });
  }

  /** Passes a server's registrations on to the editor, except for documents, which protomerge declares itself. */
  private register(params: RegistrationParams): void {
    const pulling = params.registrations.findLast(({ method }) => method === "textDocument/diagnostic");
    if (pulling) this.context.setChecksClosedFiles(at(pulling.registerOptions, "workspaceDiagnostics") === true);
    const canWatch = this.editor.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    const registrations = params.registrations.filter(({ method }) =>
      method === "workspace/didChangeWatchedFiles" ? canWatch : !method.startsWith("textDocument/"),
    );
    for (const registration of registrations) this.registrations.set(registration.id, registration);
    if (registrations.length > 0) this.editor.requestQuietly("client/registerCapability", { registrations });
  }

  /** The editor's settings, with the interpreter of `check` if they name none or the user named one to protomerge. */
  private async configuration(params: ConfigurationParams): Promise<unknown[]> {
    const canAsk = this.editor.capabilities.workspace?.configuration;
    const answers = canAsk ? await this.editor.request<unknown[]>("workspace/configuration", params) : [];
    const { served, interpreter, plan } = this.context.project();
    const { pythonSetting, importSetting } = kindOf(served!);
    const roots = this.context.importRoots();
    return params.items.map(({ section = "" }, index) => {
      let settings: unknown = { [section]: answers[index] ?? null };
      if (interpreter?.told && (plan.namedPython || !at(settings, ...pythonSetting)))
        settings = withValue(settings, pythonSetting, interpreter.told);
      if (importSetting && roots.length > 0)
        settings = withValue(settings, importSetting, [...roots, ...asStrings(at(settings, ...importSetting))]);
      return at(settings, section);
    });
  }

  private async applyEdit(params: ApplyWorkspaceEditParams): Promise<ApplyWorkspaceEditResult> {
    if (editsCopy(params.edit)) return { applied: true };
    try {
      return await this.editor.request("workspace/applyEdit", this.context.translator().toEditor(params));
    } catch (error) {
      if (!(error instanceof Unmappable)) throw error;
      this.editor.show(error.message.replace(/^protomerge: /, ""));
      return { applied: false, failureReason: error.message };
    }
  }
}
