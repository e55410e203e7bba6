import { gunzipSync } from 'node:zlib';

/** One of each way that a binary layer stores a value. */
export const VALUES_USDA = `#usda 1.0
(
    upAxis = "Z"
)
def PointInstancer "Values" (
    inactiveIds = [2, 5]
    customData = {
        dictionary inner = {
            string note = "café"
        }
        int count = 3
    }
)
{
    bool flag = true
    int negative = -7
    uint large = 4000000000
    int64 small = -3
    int64 huge = 5000000000
    half h = -0.375
    double exact = 0.5
    double tenth = 0.1
    half2 pair = (1.5, 2)
    float3 whole = (1, -2, 3)
    double3 fine = (0.1, 0.2, 0.3)
    quatf turn = (0.5, 0.25, 0.125, 1)
    matrix4d diagonal = ((2, 0, 0, 0), (0, 3, 0, 0), (0, 0, -4, 0), (0, 0, 0, 1))
    matrix2d full = ((1, 2), (3, 4))
    int[] none = []
    int[] ints = [0, -1, 32, -243, 1024, -3125, 7776, -16807, 32768, -59049, 100000, -161051, 248832, -371293, 537824, -759375, 1048576, -1419857, 1889568, -2476099]
    int64[] longs = [0, 1, 512, 19683, 262144, 1953125, 10077696, 40353607, 134217728, 387420489, 1000000000, 2357947691, 5159780352, 10604499373, 20661046784, 38443359375, 68719476736, 118587876497, 198359290368, 322687697779]
    float[] counted = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19]
    float[] repeated = [0.25, 0.75, 0.25, 0.75, 0.25, 0.75, 0.25, 0.75, 0.25, 0.75, 0.25, 0.75, 0.25, 0.75, 0.25, 0.75, 0.25, 0.75, 0.25, 0.75]
    quath[] turns = [(1, 0, 0, 0), (0, 0.5, 0, 1)]
    bool[] flags = [1, 0, 1]
    token[] words = ["a", "b"]
    string[] texts = ["one", "two"]
    asset[] maps = [@maps/a.png@, @maps/b.png@]
    asset frame.timeSamples = { 1: @f.1.png@, 2: @f.2.png@ }
    float3[] moving.timeSamples = { 3: [(1.5, 2, 3)], 4: [(4, 5, 6)] }
    float blocked = None
    float wired.connect = </Values.h>
    texCoord2f[] primvars:st = [(0, 0.5)] (
        interpolation = "vertex"
    )
    rel prototypes = [</B>, </A>]
}
def Cube "B" {}
def Sphere "A" {}
`;

/** The same layer as OpenUSD itself exports it, gzipped. */
export const VALUES_USDC = gunzipSync(
  Buffer.from(
    `
H4sIAAAAAAACA61Wa2wUVRT+7m6nu2UL7NZCi4hteVmKLW23lvKQndKuUFHY0q6ApOp0O9sdmc4sM7NQYwyraNTEqIAvfMQ1/DCQGE00PqIGCMb4AJVo
NSFGjRiDD2Rb4qOxdj2znSm7qP+8m++emXPOPefce849s6HNG2vDXe1tcCM7HinC/zKcFi0gcIRCgiNH7s7Tc/KM5vkWj1nU8Q+9KfwjWVoBpyNHCZYT
c1xu0VLCDMJMQhmhnDCLcClhNuEywhxLv4JQSagizCXMs4JZQFhIuIJQTVhEqCEsJlxJqCXUEZYQ6gkNll9zSMX2VlNsck9P7jfHG4EJ+n7Anx2fBi6c
F7N3nw5YHN46MIt6eYxwNSzHU9B2lPZv39WIRw9lMh8jU3V2/HzBh+cerRl99vmjwKb945mOAQeCBWOZ2a2FOHD/b5mrv56Kk00/ZzY8Nhsvhk9lnul9
O2MbjU8avUkffmDEPK3woUOZgBlhhp2+ds7LTognZuGpP27HmtET7A3+Ca5jT9n011p2z198IB0a2ovnzeUvnLy33Qy2661bN5mpeujBM/PMmth++oli
F9E9fZGnPUTV2sN7S3LSadcNyy+rQF7ec0/BmBAkV9GJBWwmQqaKjyGFjD3sHOSXj1mfrkkLICRNjYAj3/9KtGRnOO3Apubb6TYPKi/uI4GJJPI88vhJ
ek8RjvCVF5XyxQXwQLY46ifvgq13Q3Yu5jdZ9N/tXCicz/7DzuYsvzwZt+gWi3+HpRC0FUfuWVG7CIl466Ck40bENWmgLSbJfZqo4AZBTog6VqOVcnFb
XFwvDIjoisdETYQeFyNSVBI1tCV6RYRUSTE6FN0QlAjxIgndUAfaBUNARE0oBiRFIbaiGiIiQvTYQWIIEUPaIXb06eRUjYuaIZGvXlmNbBP7mjFcLPah
TxL6VUWQIQ6SNqKSIiIqC/0ceB1RbR/Sl0cTsowYYol+kWwaOmRBo0dZVfp1DAhxmtQdktIPRewXEniOYiAjcUHShvHJDkHTl+uGGYCh/oDhEh2aGBcF
g3zrAwJZNkTFiNE8SJaNhKZwGCGlnTFVFrFT0khvp6rRFqKyKhjoE6NCQjam4bxzaw95NzRpsIm2oSZ6ZdEFwY9eVZU57CapoOuiUYN4Yx9ighw9gcrm
pkJ0kiQhrWFNRnNTLdgW3BnXlwh1caX/DKqW9HrA7kG9f2vPcrAOeBvfhNamUgCN0TKkvaIWV2XBkFQFO+g8xUHQBiWhV5Il4zYYPEszIyQYMR06Rab0
ky8/22PsVLE9IRjRQjTGtvacRtJPSaN8RUJwNCNkqNtE5SB66Reta3gcVXWNbhwxpAGxSxiIy5Q0u/imEaabZWleUMJqQhvhesJ6Qqt94+06HvGZbTcc
Dra3t/t8vs7ScNjnCzLm4Bzj4Dj26xBDCd3hNDcEDA3xP5WxM+bD0FDFqwug2hev0kF3sN7Db3aRi0UocqPKw5vPNbynCH4PX+yGT3ajoQKv07wAJ2le
BNpGQQv8fr7Ji8pOVoR6d+oqF47BwzucY2R8Ot/sxb6JgIv4pV74lHr4y9DiBZtOO2P8MuLd56NTTC734pIV5GZfOfxTsZIs4lWy6OKvNgPx8C9Xws9h
Fem/6YXfmQp4cReqt/1CbZEfRYOH985ifi7VWgnfw6RQnGwng0E3tFHqb9SblpI/Z/Kacopnldl6ZvBrSKGDPKbWoqo0uYu8XMm/5EXDXByl7blTf4XQ
wPEjZKwI17VQPE6KZ0pyw0Q8XuL7EKJ4KumpJNlJEbNxH+rL+RYX+ZqLrnL41pI9T/JuN1J1OJ5tJXW41Tr1bXYWXzHz0NnNhUuDnU6k14VLKY8zgp3d
wTCHcecYlxkrHON+n/Jr8flpw95zJWdLf5r5w6zvZ38359uKb6q+mvflglPVX1R4Pl/8We3J+o+LF340Z+YJ7/zjV32w9L1l7654Z4r/2Kqj5dVHrrj0
8FzLo029dgjfsLw+XDLZcLPfCGZLXGcusSW3ZLsgK0SSMpBhGTZuG50xudg5YZXP+uHgcPzonlyfZuZxZC1noygsyFmX/fNiikKm08yfrtFC+1uyYV1w
fdeFTl5aMEF7rH7c1b2xY/2aCwrbrYXV1vs1HcHr2nPW77fk77JcebDbVrnZupu32x/P1u61OctxypL3WO9doWBbrnxpUb78b0/4UuxcCgAA`,
    'base64',
  ),
);
