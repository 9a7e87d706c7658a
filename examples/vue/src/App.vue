<script setup lang="ts">
import { computed, ref } from 'vue';

const items: string[] = ['Map', 'Water', 'Rain jacket'];
const packed = ref<string[]>([]);
const left = computed(() => items.length - packed.value.length);
</script>

<template>
  <main>
    <h1>Packing list</h1>
    <label v-for="item in items" :key="item"><input v-model="packed" type="checkbox" :value="item" /> {{ item }}</label>
    <p>{{ left }} to go</p>
  </main>
</template>

<style scoped lang="scss">
$accent: #0f766e;

main {
  max-width: 22rem;
  margin: 15vh auto;
  font:
    18px/2 system-ui,
    sans-serif;
  accent-color: $accent;

  h1 {
    color: $accent;
  }

  label {
    display: block;
  }
}
</style>
