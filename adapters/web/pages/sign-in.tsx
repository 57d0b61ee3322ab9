import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Problem } from '../client/api.js';
import { setToken } from '../client/token.js';
import { Field, Form } from '../parts/fields.js';
import { Heading } from '../parts/layout.js';
import { Refused } from '../parts/states.js';

export function SignIn({ problem, retry }: { problem: Problem | undefined; retry: () => void }): JSX.Element {
  const [typed, setTyped] = useState('');
  function submit(): void {
    setToken(typed.replace(/[^!-~]/g, ''));
    retry();
  }
  return (
    <main class="sign-in panel">
      <Heading kind="Sign in" title="Sign in to payledger">
        Paste your access token. An admin makes one with <code>payledger token create</code>.
      </Heading>
      {problem && <Refused problem={problem} retry={retry} />}
      <Form submit={submit}>
        <Field label="Access token" type="password" required value={typed} set={setTyped} />
        <button type="submit" class="primary">
          Sign in
        </button>
      </Form>
    </main>
  );
}
