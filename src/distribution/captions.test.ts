import { expect, test } from 'vitest';
import { labelsFromObject } from '../model/labels/labels';
import { captionsOf } from './captions';

const captions = (...series) => captionsOf(series.map(labelsFromObject));

test('a caption leaves out what other labels imply, and a port that all share', () => {
  expect(
    captions(
      { env: 'prod', job: 'shop', instance: 'shop-1:80', route: '/a' },
      { env: 'prod', job: 'shop', instance: 'shop-1:80', route: '/b' },
      { env: 'prod', job: 'shop', instance: 'shop-2:80', route: '/a' },
      { env: 'prod', job: 'pay', instance: 'pay-1:80' },
    ),
  ).toEqual(['shop-1 · /a', 'shop-1 · /b', 'shop-2 · /a', 'pay-1']);
  expect(captions({ instance: 'a:80' }, { instance: 'a:81' })).toEqual(['a:80', 'a:81']);
});

test('no series is left without a caption', () => {
  expect(captions({ server: 'a' }, { zone: 'z' })).toEqual(['a', 'z']);
});
