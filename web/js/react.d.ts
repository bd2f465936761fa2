// The element in React's JSX: `import type {} from 'rootscope/react'`. React 19 sets its properties and `on…` listeners.
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { RootScopeElement, RootScopeEvents } from './rootscope.js';

type Properties = Partial<Pick<RootScopeElement, 'src' | 'item' | 'opt' | 'fit' | 'state' | 'refresh' | 'loading' | 'credentials' | 'source'>>;

type Listeners = { [Type in keyof RootScopeEvents as `on${Type}`]?: (event: CustomEvent<RootScopeEvents[Type]>) => void };

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'root-scope': DetailedHTMLProps<HTMLAttributes<RootScopeElement>, RootScopeElement> & Properties & Listeners;
    }
  }
}
