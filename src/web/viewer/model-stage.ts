// Draws one model, or two on either side of a wipe, with three.js. A picture is drawn only when something has changed.
import {
  type AnimationClip,
  AnimationMixer,
  Box3,
  DirectionalLight,
  Mesh,
  MeshBasicMaterial,
  NeutralToneMapping,
  type Object3D,
  PerspectiveCamera,
  PMREMGenerator,
  Points,
  type PointsMaterial,
  Scene,
  Sphere,
  Texture,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { addChannels, type Channel, channelNumber } from './material-channels.ts';

export interface Display {
  channel: Channel;
  isWireframe: boolean;
  /** How much of the width shows the second model, in percent. */
  wipe: number;
  clip?: string;
  seconds: number;
}

interface Model {
  scene: Scene;
  clips: AnimationClip[];
  mixer: AnimationMixer;
}

const FIELD_DEGREES = 30;
/** As a poster sees it. */
const THREE_QUARTER = new Vector3(0.5, 0.33, 0.8).normalize();
const MARGIN = 1.04;
const POINT_PIXELS = 3;

/** It stays with the camera, as in the previews' studio. */
const KEY = { name: 'key light', from: new Vector3(-0.7, 0.8, 0.55), intensity: 1.3 };

export class ModelStage {
  readonly #renderer: WebGLRenderer;
  readonly #camera = new PerspectiveCamera(FIELD_DEGREES);
  readonly #controls: OrbitControls;
  readonly #surroundings: Texture;
  readonly #resizes = new ResizeObserver(() => this.#invalidate());
  readonly #channel = { value: 0 };
  readonly #wires = new MeshBasicMaterial({ wireframe: true, color: 0x0a6cff, transparent: true, opacity: 0.6 });
  readonly #bounds = new Sphere();
  #models: Model[] = [];
  #display?: Display;
  #request = 0;
  #hasMoved = false;

  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#renderer.toneMapping = NeutralToneMapping;
    this.#renderer.autoClear = false;
    const blurrer = new PMREMGenerator(this.#renderer);
    this.#surroundings = blurrer.fromScene(new RoomEnvironment(), 0.04, 0.1, 100, { size: 128 }).texture;
    blurrer.dispose();
    this.#controls = new OrbitControls(this.#camera, canvas);
    this.#controls.zoomToCursor = true;
    this.#controls.addEventListener('change', () => this.#invalidate());
    this.#controls.addEventListener('start', () => (this.#hasMoved = true));
    this.#resizes.observe(canvas);
  }

  get clips(): AnimationClip[] {
    return this.#models[0]?.clips ?? [];
  }

  /** A camera that the user has moved stays where it is, so that versions can be flipped through. */
  async load(files: readonly ArrayBuffer[], signal: AbortSignal): Promise<this> {
    const loaded = await Promise.all(files.map((file) => new GLTFLoader().parseAsync(file, '')));
    signal.throwIfAborted();
    this.#release();
    const box = new Box3();
    this.#models = loaded.map(({ scene: root, animations }) => {
      const scene = Object.assign(new Scene().add(root, keyLight()), {
        environment: this.#surroundings,
        environmentIntensity: 0.45,
      });
      scene.updateMatrixWorld();
      box.expandByObject(root, true);
      root.traverse((object) => this.#dress(object));
      return { scene, clips: animations, mixer: new AnimationMixer(root) };
    });
    const center = box.getCenter(new Vector3());
    this.#bounds.set(center, Math.max(...this.#models.map(({ scene }) => reachFrom(center, scene))) || 1);
    if (!this.#hasMoved) this.frameAll();
    return this;
  }

  show(display: Display): void {
    this.#display = display;
    this.#invalidate();
  }

  frameAll(): void {
    const { center, radius } = this.#bounds;
    const distance = (MARGIN * radius) / Math.sin((FIELD_DEGREES * Math.PI) / 360);
    this.#camera.position.copy(center).addScaledVector(THREE_QUARTER, distance);
    this.#controls.target.copy(center);
    this.#controls.maxDistance = 20 * distance;
    this.#controls.update();
    this.#hasMoved = false;
    this.#invalidate();
  }

  /** The eye, its target and the angle of view, in the model's own units. */
  view(): number[] {
    return [...this.#camera.position, ...this.#controls.target, FIELD_DEGREES];
  }

  dispose(): void {
    cancelAnimationFrame(this.#request);
    this.#resizes.disconnect();
    this.#controls.dispose();
    this.#release();
    this.#renderer.dispose();
    // A browser allows only a few contexts at a time.
    this.#renderer.forceContextLoss();
  }

  #dress(object: Object3D): void {
    // Bounds at rest do not hold for what is animated.
    object.frustumCulled = false;
    if (object instanceof Points) (object.material as PointsMaterial).size = POINT_PIXELS;
    if (!(object instanceof Mesh)) return;
    addChannels(object.material, this.#channel);
    // Pushed back a little, so that the wires show in front.
    Object.assign(object.material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 });
  }

  #release(): void {
    for (const { scene } of this.#models.splice(0)) {
      scene.traverse((object) => {
        const { geometry, material } = object as Partial<Mesh<Mesh['geometry'], MeshBasicMaterial>>;
        const textures = Object.values(material ?? {}).filter((value) => value instanceof Texture);
        for (const part of [geometry, material, ...textures]) part?.dispose();
      });
    }
  }

  #invalidate(): void {
    this.#request ||= requestAnimationFrame(() => {
      this.#request = 0;
      if (this.#display) this.#draw(this.#display);
    });
  }

  #draw({ channel, isWireframe, wipe, clip, seconds }: Display): void {
    const [renderer, camera] = [this.#renderer, this.#camera];
    const side = Math.round(renderer.domElement.clientWidth * Math.min(2, devicePixelRatio));
    if (side === 0) return;
    if (renderer.domElement.height !== side) renderer.setSize(side, side, false);
    camera.far = camera.position.distanceTo(this.#bounds.center) + 4 * this.#bounds.radius;
    camera.near = Math.max(camera.far / 1e5, camera.position.distanceTo(this.#controls.target) / 100);
    camera.updateProjectionMatrix();
    this.#channel.value = channelNumber(channel);
    renderer.setScissorTest(true);
    for (const [index, model] of this.#models.entries()) {
      pose(model, clip, seconds);
      cutAway(model.scene, camera.position);
      model.scene.getObjectByName(KEY.name)?.position.copy(KEY.from).applyQuaternion(camera.quaternion);
      renderer.setScissor(0, 0, index === 0 ? side : Math.round((side * wipe) / 100), side);
      renderer.clear();
      for (const material of isWireframe ? [null, this.#wires] : [null]) {
        model.scene.overrideMaterial = material;
        renderer.render(model.scene, camera);
      }
    }
  }
}

const keyLight = (): Object3D => Object.assign(new DirectionalLight(0xffffff, KEY.intensity), { name: KEY.name });

/** How far the farthest vertex lies. The corners of a box would leave a round thing small. */
function reachFrom(center: Vector3, scene: Scene): number {
  const vertex = new Vector3();
  let reach = 0;
  scene.traverse((object) => {
    const positions = (object as Partial<Mesh>).geometry?.getAttribute('position');
    for (let index = 0; positions && index < positions.count; index++) {
      if (object instanceof Mesh) object.getVertexPosition(index, vertex);
      else vertex.fromBufferAttribute(positions, index);
      reach = Math.max(reach, vertex.applyMatrix4(object.matrixWorld).distanceTo(center));
    }
  });
  return reach;
}

/** The walls of a room come with a plane, and are hidden from an eye beyond it. */
function cutAway(scene: Scene, eye: Vector3): void {
  scene.traverse((object) => {
    const plane: number[] | undefined = object.userData.hiddenBeyond;
    if (plane) object.visible = eye.dot(new Vector3().fromArray(plane)) <= plane[3];
  });
}

function pose({ clips, mixer }: Model, name: string | undefined, seconds: number): void {
  const clip = clips.find((each) => each.name === name);
  const action = clip && mixer.clipAction(clip);
  if (!action?.isRunning()) mixer.stopAllAction();
  action?.play();
  mixer.setTime(seconds);
}
