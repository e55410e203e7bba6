import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import type { Session } from '../../server/schemas.ts';
import { apiUrl, call, session } from '../api.ts';
import { submitted } from '../parts/fields.ts';
import { text } from '../text.ts';

/** It leaves the address alone, so a shared link leads where it should once the visitor is in. */
export function SignIn(): VNode {
  const [problem, setProblem] = useState<string>();
  const signIn = (event: Event): void => {
    call<Session>('POST', apiUrl('/session'), { body: { token: submitted(event)('token') } }).then(
      (caller) => session.set(caller),
      (error) => setProblem(messageOf(error)),
    );
  };
  return (
    <main class="sign-in">
      <form onSubmit={signIn}>
        <span class="logo" />
        <h1>{text.signInTitle}</h1>
        <p>{text.signInHint}</p>
        <code class="command">sq token create NAME</code>
        <input name="token" type="password" aria-label={text.token} placeholder="sq_…" required autofocus />
        {problem && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
        <button type="submit" class="button primary">
          {text.signIn}
        </button>
      </form>
    </main>
  );
}
