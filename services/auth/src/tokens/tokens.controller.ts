import { authMessages as auth } from '@jobdeck/contracts';
import { Handles, type Reply, type Request } from '@jobdeck/platform';
import { Controller } from '@nestjs/common';
import { SignInService } from '../sign-in/sign-in.service.js';
import { TokenSigner } from './token-signer.js';
import { TokensService } from './tokens.service.js';

@Controller()
export class TokensController {
  constructor(
    private readonly signIn: SignInService,
    private readonly tokens: TokensService,
    private readonly signer: TokenSigner,
  ) {}

  @Handles(auth.signIn)
  signInUser({ input }: Request<typeof auth.signIn>): Reply<typeof auth.signIn> {
    return this.signIn.signIn(input, input.address ?? '');
  }

  @Handles(auth.renew)
  renew({ caller }: Request<typeof auth.renew>): Reply<typeof auth.renew> {
    return this.tokens.renew(caller);
  }

  @Handles(auth.signInService)
  signInService({ input }: Request<typeof auth.signInService>): Reply<typeof auth.signInService> {
    return this.tokens.forService(input.service, input.key);
  }

  @Handles(auth.delegate)
  delegate({ input }: Request<typeof auth.delegate>): Reply<typeof auth.delegate> {
    return this.tokens.forJob(input);
  }

  @Handles(auth.delegateAll)
  delegateAll({ input }: Request<typeof auth.delegateAll>): Reply<typeof auth.delegateAll> {
    return Promise.all(input.map((delegation) => this.tokens.forJob(delegation)));
  }

  @Handles(auth.publicKeys)
  publicKeys(): Reply<typeof auth.publicKeys> {
    return this.signer.publicKeys();
  }

  @Handles(auth.rotateSigningKey)
  rotate({ caller }: Request<typeof auth.rotateSigningKey>): Reply<typeof auth.rotateSigningKey> {
    return this.signer.rotate(caller);
  }
}
